import { setTimeout as sleep } from "node:timers/promises";
import { type NodeAtWork, nodesAtWork } from "../../runtime/nodes-at-work.ts";
import type { NodeRun } from "../../runtime/run.ts";
import { plain } from "../output.ts";
import { liveLine, plainLines } from "./displays.ts";
import type { Watched } from "./with-progress.ts";

const MOST_NODES_NAMED = 4;

/** Another process's run is read whole from the store each time. */
const MIN_STORE_PAUSE_MS = 1000;

/** Resolves once `ended` has aborted and the terminal is clear again. */
export async function showProgress(watched: Watched, startedAt: number, ended: AbortSignal) {
  const { stderr, stdout, env } = process;
  const isLive = stderr.isTTY && env.TERM !== "dumb";
  const display = isLive ? liveLine(stderr, [stderr, stdout]) : plainLines(stderr);
  const leastPauseMs = typeof watched === "function" ? MIN_STORE_PAUSE_MS : 0;
  while (!ended.aborted) {
    const nodes = await nodesOf(watched);
    const elapsedMs = performance.now() - startedAt;
    if (!ended.aborted) display.show(progressLine(elapsedMs, nodes));
    const pauseMs = Math.max(display.pauseAfter(elapsedMs), leastPauseMs);
    await sleep(pauseMs, undefined, { signal: ended }).catch(() => {});
  }
  display.close();
}

export function progressLine(elapsedMs: number, nodes: readonly NodeAtWork[]): string {
  const seconds = Math.floor(elapsedMs / 1000);
  const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  const named = nodes
    .slice(0, MOST_NODES_NAMED)
    .map(({ name, progress }) => (progress ? `${name} (${progress.replace(/\.$/, "")})` : name));
  if (nodes.length > named.length) named.push(`and ${nodes.length - named.length} more`);
  return plain(`${time} running ${named.join(", ")}`.replace(/\s+/g, " ").trimEnd());
}

async function nodesOf(watched: Watched): Promise<NodeAtWork[]> {
  if (typeof watched !== "function") return nodesAtWork(watched);
  // A store that fails is reported by the command itself.
  const run = await watched().catch(() => undefined);
  return Object.entries(run?.nodes ?? {})
    .filter(([, node]) => node.status === (node.awaitsEngine ? "waiting" : "running"))
    .map(([name, node]) => ({ name, progress: progressOf(node) }));
}

function progressOf({ awaitsEngine, pass }: NodeRun): string {
  if (awaitsEngine) return `waiting for the engine "${awaitsEngine}"`;
  return pass === undefined ? "" : `pass ${pass}`;
}
