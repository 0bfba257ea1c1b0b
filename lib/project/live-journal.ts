import { setTimeout as sleep } from "node:timers/promises";
import type { Project } from "./project.ts";

const POLL_MS = 250;

/** 0 for a run that is not known. */
export async function lengthOf(project: Project, runId: string): Promise<number> {
  const active = project.activeRuns.get(runId);
  return active?.journal.lines.length ?? (await project.history.store()).journalLength(runId);
}

/** From memory or, for a run that this process does not have, from the store. */
export async function linesOf(project: Project, runId: string): Promise<readonly string[]> {
  return project.activeRuns.get(runId)?.journal.lines ?? project.history.lines(runId);
}

/** Resolves when a journal no longer has `known` lines, or `signal` has aborted. */
export async function growth(project: Project, runId: string, known: number, signal: AbortSignal) {
  while (!signal.aborted && (await lengthOf(project, runId)) === known) {
    await sleep(POLL_MS, undefined, { ref: false });
  }
}
