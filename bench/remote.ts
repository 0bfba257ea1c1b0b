import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { chooseEngine } from "../lib/gateway/chosen-engine.ts";
import { createEngine } from "../lib/gateway/engines.ts";
import { currentProject } from "../lib/project/current-project.ts";
import { BIN, chainOf, type Figure, medians, scratchProject } from "./measure.ts";

const OWNER = `0x${"1".repeat(40)}`;
const TARGET_MS = 50;

const FLOWS = { main: chainOf([{ type: "onHTTP" }, { type: "shell", data: { content: "true" } }]) };

/** A webhook's whole round trip with one sandboxed command, on a remote engine and on the local one. */
export async function remote(): Promise<Figure[]> {
  const children: ChildProcess[] = [];
  const start = async (cwd: string, args: string[], env = {}): Promise<{ url: string }> => {
    const child = spawn(process.execPath, [BIN, ...args, "--json"], {
      cwd,
      env: { ...process.env, NEXTVIZ_OWNER: OWNER, ...env },
      stdio: ["ignore", "pipe", "inherit"],
    });
    children.push(child);
    const [report] = await once(child.stdout, "data");
    return JSON.parse(String(report));
  };

  try {
    const root = scratchProject(FLOWS);
    const token = await chooseNewEngine(root);
    const far = await start(root, ["serve", "--port", "0"]);
    const near = await start(scratchProject(FLOWS), ["serve", "--port", "0"]);
    const env = { NEXTVIZ_ENGINE_TOKEN: token };
    await start(scratchProject({}), ["engine", "--gateway", far.url], env);
    const times = await medians(200, { far: () => call(far.url), near: () => call(near.url) });
    return [
      {
        name: "a webhook with a sandboxed `true` on a remote engine",
        value: `${times.far.toFixed(1)} ms (${times.near.toFixed(1)} ms on the local one)`,
        target: `${TARGET_MS} ms`,
        isMet: times.far < TARGET_MS,
      },
    ];
  } finally {
    for (const child of children.reverse()) if (child.kill()) await once(child, "exit");
  }
}

async function chooseNewEngine(root: string): Promise<string> {
  const project = currentProject(root);
  const store = await project.stores.get();
  const { engine, token } = await createEngine(store, await store.users.register(OWNER), "Bench");
  await chooseEngine(store, OWNER, engine);
  await project.close();
  return token;
}

async function call(origin: string): Promise<void> {
  const reply = await fetch(`${origin}/api/nextviz/main`, { method: "POST" });
  assert.deepEqual(await reply.json(), { exit_code: 0, stdout: "", stderr: "", output: "" });
}
