import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";

const LOOK_EVERY_MS = 10;

/** The sum of the highest resident sizes of a Node.js process and of all that it starts, on Linux. */
export async function peakMegabytesOf(args: string[], cwd: string): Promise<number> {
  const child = spawn(process.execPath, args, { cwd, stdio: "ignore" });
  const kilobytes = new Map<string, number>();
  const look = (pid: string) => {
    const [, peak] = /VmHWM:\s*(\d+)/.exec(readIfAlive(`/proc/${pid}/status`)) ?? [];
    if (peak) kilobytes.set(pid, Number(peak));
    readIfAlive(`/proc/${pid}/task/${pid}/children`).match(/\d+/g)?.forEach(look);
  };
  const timer = setInterval(look, LOOK_EVERY_MS, String(child.pid));
  const [exitCode] = await once(child, "exit").finally(() => clearInterval(timer));
  assert.equal(exitCode, 0);
  assert(kilobytes.size > 1, "The engine process was not seen in /proc.");
  return [...kilobytes.values()].reduce((sum, each) => sum + each) / 1024;
}

function readIfAlive(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
