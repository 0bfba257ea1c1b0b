import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import path from "node:path";
import { check } from "../lib/cli/commands/check.ts";
import { diff } from "../lib/cli/commands/diff.ts";
import { Project } from "../lib/project/project.ts";
import { openRegistry } from "../lib/registry.ts";
import { chainOf, type Figure, medians, scratchProject } from "./measure.ts";

const [FEW, MANY] = [50, 500];
/** Each team is a subflow, a module, and the webhooks that use them. */
const TEAM_SIZE = 10;

export async function review(): Promise<Figure[]> {
  const [few, many] = [changedRepository(FEW), changedRepository(MANY)];
  const figures: Figure[] = [];
  for (const [name, command] of Object.entries({ check: runCheck, diff: runDiff })) {
    const times = await medians(7, {
      few: () => command(few, FEW),
      many: () => command(many, MANY),
    });
    const growth = times.many / times.few;
    figures.push({
      name: `\`nextviz ${name}\` on ${MANY} flows against ${FEW}`,
      value: `${growth.toFixed(1)}× (${times.many.toFixed(0)} ms)`,
      target: "Linear: 10×, and 15× at most",
      isMet: growth <= 15,
    });
  }
  return figures;
}

async function runCheck(root: string, size: number): Promise<void> {
  const { text } = await check(opened(root), undefined);
  assert(text.endsWith(`${size} flows checked, 0 errors.`));
}

async function runDiff(root: string, size: number): Promise<void> {
  const { text, exitCode } = await diff(opened(root), "HEAD", { failOnNewPermissions: true });
  assert(text.startsWith(`${size} new permissions in ${size} flows`));
  assert(text.endsWith(`${size} flows and ${size / TEAM_SIZE} node types changed since HEAD.`));
  assert.equal(exitCode, 1);
}

/** Anew each time, so that no flow is found in a cache. */
function opened(root: string): Project {
  return new Project(root, openRegistry(root));
}

/** Since its commit, every subflow has a new host and every module new code. */
function changedRepository(size: number): string {
  const root = scratchProject({});
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  const git = (...args: string[]) => execFileSync("git", args, { cwd: root, env, stdio: "pipe" });
  mkdirSync(path.join(root, "nodes"));
  writeVersion(root, size, 1);
  git("init");
  git("add", "--all");
  git("-c", "user.name=Bench", "-c", "user.email=bench@example.com", "commit", "-m", "Start");
  writeVersion(root, size, 2);
  return root;
}

function writeVersion(root: string, size: number, version: number): void {
  const write = (file: string, json: object) =>
    writeFileSync(path.join(root, file), JSON.stringify(json));
  for (let team = 0; team < size / TEAM_SIZE; team++) {
    const request = {
      type: "httpRequest",
      data: { url: `https://v${version}.example.com/${team}` },
    };
    write(`flows/shared-${team}.json`, chainOf([{ type: "onManual" }, request]));
    write(`nodes/step-${team}.module.json`, { code: `const n = ${version};\nreturn n;` });
    for (let member = 1; member < TEAM_SIZE; member++) {
      const nodes = [
        { type: "onHTTP", data: { auth: { type: "bearer", secret: "HOOK_TOKEN" } } },
        { type: "set", data: { value: { id: "{{ input.body.id }}", version: member % version } } },
        { type: `module:step-${team}` },
        { type: "subflow", data: { flow: `shared-${team}` } },
      ];
      write(`flows/hook-${team}-${member}.json`, chainOf(nodes));
    }
  }
}
