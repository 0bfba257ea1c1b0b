import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { init } from "../../lib/cli/commands/init.ts";
import { packageManagerOf } from "../../lib/cli/init/package-manager.ts";
import { cli, cliJson, startCli } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { makeProject } from "../support/project.ts";

const ROUTE = "api/nextviz/[...path]/route";
const own = (file) => readFileSync(path.join(import.meta.dirname, "../..", file), "utf8");
/** Every package that a user's install brings and that has an install script. */
const ALL_ALLOWED = Object.fromEntries(
  Object.entries(JSON.parse(own("package-lock.json")).packages)
    .filter(([, { hasInstallScript, dev }]) => hasInstallScript && !dev)
    .map(([folder]) => [folder.split("node_modules/").at(-1), true]),
);
const manifest = (more = {}) => ({ dependencies: { next: "^16", nextviz: "file:n.tgz" }, ...more });
const config = (settings) => `export default ${JSON.stringify(settings)};\n`;

const typeScriptApp = (files = {}) =>
  makeProject({ "package.json": manifest(), "tsconfig.json": {}, ...files });

async function initialize(project, flags = {}) {
  const { json } = await init(project.root, { install: false, ...flags });
  const filesThatWere = (wanted) =>
    json.changes.filter(({ action }) => action === wanted).map(({ file }) => file);
  return { ...json, created: filesThatWere("created"), skipped: filesThatWere("skipped") };
}

function snapshot(project) {
  const isFile = (file) => statSync(project.path(file)).isFile();
  const files = readdirSync(project.root, { recursive: true }).filter(isFile);
  return Object.fromEntries(files.map((file) => [file, project.read(file)]));
}

test("writes this repository's own mounts and examples, and is safe to repeat", async () => {
  const project = makeRepository({
    "package.json": manifest(),
    "tsconfig.json": {},
    "app/layout.tsx": "",
    "next.config.ts": config({ basePath: "/a" }),
  });
  const { exitCode, stdout } = await cli(project, "init", "--no-install");
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/updated +next\.config\.ts.*open \/a\/nextviz/s);
  const files = [
    "app/nextviz/page.tsx",
    `app/${ROUTE}.ts`,
    "flows/default.json",
    "flows/default.test.json",
    ".env.nextviz.example",
    ".gitattributes",
  ];
  for (const file of files) expect(project.read(file), file).toBe(own(file));
  expect(project.git("config", "--local", "merge.nextviz.driver")).toContain(" merge ");

  const before = snapshot(project);
  const { changes } = await cliJson(project, "init", "--no-install");
  expect(new Set(changes.map(({ action }) => action))).toEqual(new Set(["kept"]));
  expect(snapshot(project)).toEqual(before);
});

describe("the mounts", () => {
  const suffixed = ["page.tsx", "api.ts"];
  test.each([
    [
      "under src/",
      { "src/app/layout.tsx": "" },
      ["src/app/nextviz/page.tsx", `src/app/${ROUTE}.ts`],
    ],
    [
      "with a layout, where each root layout is in a group",
      { "app/(shop)/layout.tsx": "", "app/[locale]/layout.tsx": "" },
      ["app/nextviz/page.tsx", "app/nextviz/layout.tsx", `app/${ROUTE}.ts`],
    ],
    [
      "by pageExtensions",
      { "app/layout.page.tsx": "", "next.config.js": config({ pageExtensions: suffixed }) },
      ["app/nextviz/page.page.tsx", `app/${ROUTE}.api.ts`],
    ],
    [
      "by the layout, where pageExtensions is computed",
      { "app/layout.x.tsx": "", "next.config.js": "export default { pageExtensions: all() }" },
      ["app/nextviz/page.x.tsx", `app/${ROUTE}.x.tsx`],
    ],
  ])("go %s", async (_name, files, expected) => {
    const { created } = await initialize(typeScriptApp(files));
    expect(created.filter((file) => file.includes("app/"))).toEqual(expected);
  });

  test("are .js in a JavaScript app", async () => {
    const project = makeProject({ "package.json": manifest(), "app/(shop)/layout.js": "" });
    await initialize(project);
    expect(project.read("app/nextviz/page.js")).toBe(own("app/nextviz/page.tsx"));
    expect(project.read(`app/${ROUTE}.js`)).toBe(own(`app/${ROUTE}.ts`));
    expect(project.read("app/nextviz/layout.js")).not.toContain("ReactNode");
  });

  test.each([
    "app/nextviz/page.tsx",
    "app/nextviz/page.jsx",
    "app/nextviz/route.ts",
    "app/(admin)/nextviz/page.tsx",
    "app/api/nextviz/[...slug]/route.js",
    "pages/nextviz/index.tsx",
  ])("give way to the app's own %s", async (file) => {
    const project = typeScriptApp({ "app/layout.tsx": "", [file]: "mine" });
    const { created, skipped, steps } = await initialize(project);
    expect(skipped).toEqual([file, ".git/config"]);
    expect(created.filter((each) => each.startsWith("app/"))).toHaveLength(1);
    expect(steps[0]).toContain(`${file} is in the place of`);
    expect(project.read(file)).toBe("mine");
  });
});

test("leaves the app's flows and its example of secrets alone", async () => {
  const files = { "flows/mine.json": "{}", ".env.nextviz.example": "MINE=" };
  const project = typeScriptApp({ "app/layout.tsx": "", ...files });
  await initialize(project);
  expect(snapshot(project)).toMatchObject(files);
  expect(existsSync(project.path("flows/default.json"))).toBe(false);
});

test.each([
  [".env*", ".env*\n\n# NextViz\n.nextviz/\n.env.nextviz\n!.env.nextviz.example\n"],
  ["\ufeff.nextviz/\r\n", "\ufeff.nextviz/\r\n\r\n# NextViz\r\n.env.nextviz\r\n"],
  ["# .env.nextviz\n\n", "# .env.nextviz\n\n# NextViz\n.nextviz/\n.env.nextviz\n"],
])("adds what a .gitignore lacks: %j", async (before, after) => {
  const project = typeScriptApp({ "app/layout.tsx": "", ".gitignore": before });
  await initialize(project);
  expect(project.read(".gitignore")).toBe(after);
});

test("outside git, says how to register the merge driver later, and goes on", async () => {
  const project = typeScriptApp({ "app/layout.tsx": "", ".gitattributes": "* text=auto\r\n#" });
  const { steps } = await initialize(project);
  expect(steps.join()).toMatch(/not in a git repository.*nextviz merge --install.*nextviz start/);
  expect(project.read(".gitattributes")).toBe(
    "* text=auto\r\n#\r\nflows/*.json merge=nextviz\r\nflows/*.test.json !merge\r\n",
  );
});

test("keeps a merge driver of the user's own", async () => {
  const project = makeRepository({ "package.json": manifest(), "app/layout.js": "" });
  project.git("config", "merge.nextviz.driver", "mine");
  await initialize(project);
  expect(project.git("config", "merge.nextviz.driver")).toBe("mine");
});

test.each([
  [{ "package.json": {} }, "npx create-next-app"],
  [{ "package.json": "{,}" }, "package.json:1: This is not valid JSON"],
  [{ "package.json": { dependencies: { next: "^14.2.0" } } }, "15.1 or later"],
  [{ "next.config.js": config({ output: "export" }) }, "nextviz serve"],
  [{ "next.config.js": config({ pageExtensions: ["mdx"] }) }, 'Add "tsx" to it'],
  [{ flows: "a file" }, "flows is in the way"],
])("changes nothing, and says what to do: %j", async (files, words) => {
  const project = typeScriptApp({ "app/layout.tsx": "", ...files });
  const before = snapshot(project);
  await expect(initialize(project)).rejects.toMatchObject({
    name: "UsageError",
    message: expect.stringContaining(words),
  });
  expect(snapshot(project)).toEqual(before);
});

test("exits with 2 outside an App Router project", async () => {
  const project = typeScriptApp({ "src/pages/index.tsx": "" });
  expect(await cli(project, "init")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/mkdir src\/app.*Nothing was changed/s),
  });
});

describe("the install", () => {
  test.each([
    [{}, "npm"],
    [{ "web/yarn.lock": "", "web/package-lock.json": "" }, "yarn"],
    [{ "web/yarn.lock": "", "web/package.json": { packageManager: "pnpm@10.4.1+sha1.a" } }, "pnpm"],
    [{ "bun.lock": "", "package.json": { workspaces: ["web"] } }, "bun"],
    [{ "pnpm-workspace.yaml": "" }, "pnpm"],
    [{ "yarn.lock": "", "package.json": {} }, "npm"],
  ])("finds the package manager of %j", (files, name) => {
    vi.stubEnv("npm_config_user_agent", "");
    expect(packageManagerOf(makeProject(files).path("web")).name).toBe(name);
  });

  test("depends on a tarball of the running copy, which git does not ignore", async () => {
    const project = typeScriptApp({
      "app/layout.tsx": "",
      "package.json":
        '{\r\n\t"dependencies": {\r\n\t\t"next": "16",\r\n\t\t"react": "19"\r\n\t}\r\n}\r\n',
      "package-lock.json": {},
      ".gitignore": "*.tgz\n",
    });
    const [tarball] = (await initialize(project)).created;
    expect(tarball).toMatch(/^vendor\/nextviz-[\d.]+-\w{8}\.tgz$/);
    expect(project.read(".gitignore")).toContain(`\n!${tarball}\n`);
    expect(project.read("package.json")).toBe(
      `${JSON.stringify(
        {
          dependencies: { next: "16", nextviz: `file:${tarball}`, react: "19" },
          allowScripts: ALL_ALLOWED,
        },
        null,
        "\t",
      )}\n`.replaceAll("\n", "\r\n"),
    );
    const packed = execFileSync("tar", ["-tf", project.path(tarball)], { encoding: "utf8" });
    expect(packed).toContain("package/dist/cli/main.js");
    expect(packed).not.toMatch(/node_modules|package\/tests/);
  });

  test("allows npm's scripts at the top of a workspace, and keeps a refusal", async () => {
    const project = makeProject({
      "package.json": { workspaces: ["web"], allowScripts: { esbuild: false } },
      "package-lock.json": {},
      "web/package.json": manifest(),
      "web/app/layout.js": "",
    });
    await initialize({ root: project.path("web") });
    const { allowScripts } = JSON.parse(project.read("package.json"));
    expect(allowScripts).toEqual({ ...ALL_ALLOWED, esbuild: false });
  });

  /** A real install takes a minute, so a script stands in for pnpm. */
  async function initWithPnpm(script) {
    const project = typeScriptApp({
      "app/layout.tsx": "",
      "package.json": manifest({ packageManager: "pnpm@10.20.0" }),
      "tools/pnpm": `#!/bin/sh\necho "$@" | tee -a calls\n${script}`,
    });
    chmodSync(project.path("tools/pnpm"), 0o755);
    const env = { PATH: project.path("tools") + path.delimiter + process.env.PATH };
    const { exitCode, stdout } = await startCli(project.root, ["init", "--json"], env).ended;
    return { project, exitCode, report: JSON.parse(stdout) };
  }

  test("says how to build a driver whose script was held back", async () => {
    const { project, exitCode, report } = await initWithPnpm(
      "mkdir -p node_modules/nextviz && echo {} > node_modules/nextviz/package.json",
    );
    expect(project.read("calls")).toMatch(
      /^add nextviz@file:n\.tgz .*--allow-build=better-sqlite3 .*\nrebuild better-sqlite3\n$/,
    );
    expect([exitCode, report.install]).toEqual([0, "held back"]);
    expect(report.steps.join()).toContain("pnpm approve-builds");
  });

  test("that fails leaves the app as able to start as it was", async () => {
    const { project, exitCode, report } = await initWithPnpm("exit 1");
    expect([exitCode, report.install]).toEqual([1, "failed"]);
    expect(Object.keys(snapshot(project)).join()).not.toMatch(/next\.config|nextviz/);
  });
});

describe("--gateway", () => {
  const MOUNTS = [
    "v1/[...path]",
    "nodes",
    "workflows/[[...path]]",
    "workflow/[...path]",
    "credentials/[[...path]]",
  ].map((folder) => `app/api/${folder}/route.ts`);
  const [V1, NODES, WORKFLOWS] = MOUNTS;
  const withGateway = (project) => initialize(project, { gateway: true });

  test("alone adds the gateway's mounts, also later on, and is safe to repeat", async () => {
    const project = typeScriptApp({ "app/layout.tsx": "" });
    expect((await initialize(project)).steps.join()).not.toContain("NEXTVIZ_OWNER");
    expect(readdirSync(project.path("app/api"))).toEqual(["nextviz"]);

    const { created, steps } = await withGateway(project);
    expect(created).toEqual(MOUNTS);
    for (const file of MOUNTS) expect(project.read(file), file).toBe(own(file));
    expect(steps.join()).toMatch(/nextviz key.*NEXTVIZ_OWNER/);

    const before = snapshot(project);
    expect((await withGateway(project)).skipped).toEqual([".git/config"]);
    expect(snapshot(project)).toEqual(before);
  });

  test.each([
    ["app/api/nodes/route.ts", [NODES]],
    ["pages/api/nodes.ts", [NODES]],
    ["app/api/nodes/[[...id]]/route.ts", [NODES]],
    ["app/(api)/api/v1/[[...route]]/route.ts", [V1]],
    ["app/api/[version]/orders/route.ts", MOUNTS.filter((file) => file !== NODES)],
    ["app/api/workflows/route.ts", [WORKFLOWS]],
    ["app/api/[...all]/route.ts", MOUNTS],
    ["app/[[...all]]/route.ts", MOUNTS],
  ])("takes no address from %s, and says so", async (file, leftOut) => {
    const project = typeScriptApp({ "app/layout.tsx": "", [file]: "mine" });
    const { created, steps } = await withGateway(project);
    expect(MOUNTS.filter((mount) => !created.includes(mount))).toEqual(leftOut);
    expect(steps[0]).toContain(`${file} is in the place of`);
    expect(steps[0]).toContain("nextviz init --gateway");
    expect(project.read(file)).toBe("mine");
  });

  test("goes beside routes that lose nothing by it, and lists those that come first", async () => {
    const files = ["app/api/v1/orders/route.ts", "app/api/v1/route.ts", "app/[...slug]/page.tsx"];
    const mine = Object.fromEntries(files.map((file) => [file, "mine"]));
    const { created, changes } = await withGateway(
      typeScriptApp({ "app/layout.tsx": "", ...mine }),
    );
    expect(created).toEqual(expect.arrayContaining(MOUNTS));
    expect(changes.filter(({ file }) => file in mine)).toEqual([
      { action: "kept", file: files[0], about: "is your own, and answers before the gateway" },
    ]);
  });
});
