import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { init } from "../../lib/cli/commands/init.ts";
import { BIN } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { makeProject } from "../support/project.ts";
import { fetching } from "./support.ts";

const FILE = ".github/workflows/nextviz.yml";
const NPX = "npx --no -- nextviz";
const appIn = (folder) => ({
  [`${folder}package.json`]: { dependencies: { next: "^16", nextviz: "file:n.tgz" } },
  [`${folder}app/layout.js`]: "",
});
const initialize = async (root, flags = {}) =>
  (await init(root, { install: false, github: true, ...flags })).json.changes;
const stepsOf = (text) =>
  Object.fromEntries(parse(text).jobs.flows.steps.map((each) => [each.name ?? each.uses, each]));

test("the workflow can only read, and no step's script holds an expression", async () => {
  const project = makeProject(appIn(""));
  await initialize(project.root, { github: false });
  expect(existsSync(project.path(".github"))).toBe(false);

  await initialize(project.root);
  const { on, permissions, jobs } = parse(project.read(FILE));
  expect({ on, permissions }).toEqual({ on: "pull_request", permissions: { contents: "read" } });
  expect(jobs.flows.steps[0].with).toEqual({ "fetch-depth": 0, "persist-credentials": false });
  expect(jobs.flows.steps.map(({ run }) => run).join()).not.toContain("${{");
  for (const step of jobs.flows.steps.slice(-3)) expect(step.if).toBe("${{ !cancelled() }}");
});

test("a second run changes nothing, and an edit is kept", async () => {
  const project = makeRepository(appIn(""));
  await initialize(project.root, { assistant: true });
  project.write(FILE, "# Mine");
  const again = await initialize(project.root, { assistant: true });
  expect(again.filter(({ action }) => action !== "kept")).toEqual([]);
  expect(project.read(FILE)).toBe("# Mine");
});

test.each([
  [["package-lock.json"], /^npm ci$/, "npx --no -- nextviz check"],
  [["pnpm-lock.yaml"], /corepack.*pnpm install --frozen-lockfile$/, "pnpm exec nextviz check"],
  [["yarn.lock"], /^yarn install --frozen-lockfile$/, "yarn run --silent nextviz check"],
  [["yarn.lock", ".yarnrc.yml"], /corepack.*--immutable$/, "yarn run --silent nextviz check"],
  [["bun.lock"], /bun install --frozen-lockfile$/, "bun run --silent nextviz check"],
])("an app with %j uses its own package manager", async (files, install, check) => {
  const project = makeProject({
    ...appIn(""),
    "node_modules/nextviz/package.json": {},
    ...Object.fromEntries(files.map((file) => [file, ""])),
  });
  await initialize(project.root);
  const { Install, Check } = stepsOf(project.read(FILE));
  expect([Install.run, Check.run]).toEqual([expect.stringMatching(install), check]);
});

// The test stands in for GitHub's runner, and a path for `npx`.
test("in a workspace, the steps write a pull request's summary, also when they fail", async () => {
  const { path, read, write, git, commit } = makeRepository({
    ...appIn("apps/web/"),
    "package.json": { workspaces: ["apps/*"] },
    "package-lock.json": {},
    ".nvmrc": "22",
    ".gitignore": "node_modules\nsummary",
    "apps/web/flows/f.json": fetching("old.test"),
  });
  await initialize(path("apps/web"));
  const workflow = read(".github/workflows/nextviz-apps-web.yml");
  const steps = stepsOf(workflow);
  expect(steps.Install["working-directory"]).toBe(".");
  expect(steps["actions/setup-node@v5"].with["node-version-file"]).toBe(".nvmrc");

  const branch = 'a"$(touch${IFS}hacked)';
  git("update-ref", `refs/remotes/origin/${branch}`, "HEAD");
  commit({ "apps/web/flows/f.json": fetching("new.test") });

  const cwd = path(parse(workflow).jobs.flows.defaults.run["working-directory"]);
  const warnings = [];
  const run = ({ run: script, env: given }) => {
    const BASE = given?.BASE.replace("${{ github.base_ref }}", () => branch);
    const summary = { GITHUB_STEP_SUMMARY: path("summary") };
    const env = { ...process.env, BASE, ...summary };
    const direct = script.replaceAll(NPX, JSON.stringify(BIN));
    const { status, stdout } = spawnSync("bash", ["-e", "-c", direct], { cwd, env });
    warnings.push(...(String(stdout).match(/(?<=^::warning title=)[^:]+/gm) ?? []));
    return status;
  };
  const scripts = ["Show what changed", "Flag new permissions", "Formatting", "Types"];
  expect(scripts.map((name) => run(steps[name]))).toEqual([0, 0, 0, 0]);
  expect([steps.Check.run, steps.Test.run]).toEqual([`${NPX} check`, `${NPX} test`]);
  expect(warnings).toEqual(["New permissions", "Formatting"]);
  expect(read("summary")).toMatch(
    /^## 1 flow changed.*\+ Send GET requests to https:\/\/new\.test/s,
  );
  expect(existsSync(path("apps/web/hacked"))).toBe(false);

  write("summary", "");
  write("apps/web/flows/f.json", "{");
  expect(run(steps["Show what changed"])).toBe(1);
  expect(read("summary")).toMatch(/! flows\/f\.json.*This step failed/s);
});
