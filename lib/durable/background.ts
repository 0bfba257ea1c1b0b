import { setTimeout as sleep } from "node:timers/promises";
import { warnOnce } from "../data/env-settings.ts";
import { messageOf } from "../errors.ts";
import { releaseTheDead } from "../project/lease.ts";
import type { Project } from "../project/project.ts";
import { isFinished } from "../runtime/run.ts";
import type { EngineJobs } from "../store/engine-jobs.ts";
import { NoStoreError } from "../store/store-keeper.ts";
import { watchTriggers } from "../triggers/watch-triggers.ts";
import { offerToTakeRuns } from "./hand-over.ts";
import { takeOver } from "./take-over.ts";

const LOOK_EVERY_MS = 500;
const RUNS_AT_ONCE = 100;
/** Past this many runs under way, those that are due stay in the store for now. */
const MAX_ACTIVE_RUNS = 2000;
const RETRY_STUCK_MS = 30_000;

/** What a server does besides answering requests, until `signal` aborts. */
export async function runBackground(project: Project, signal: AbortSignal): Promise<void> {
  await Promise.all([
    takeUpDueRuns(project, signal),
    offerToTakeRuns(project, signal),
    watchTriggers(project, signal),
  ]);
}

/** Wakes the runs whose wait is over, and carries on those whose process has died. */
async function takeUpDueRuns(project: Project, signal: AbortSignal): Promise<void> {
  const stuckUntil = new Map<string, number>();
  while (!signal.aborted) {
    const taken = await takeUpSome(project, stuckUntil, signal).catch((thrown) => {
      warnOnce(
        thrown instanceof NoStoreError
          ? thrown.message
          : `Waiting runs could not be read: ${messageOf(thrown)}.`,
      );
      return 0;
    });
    await sleep(taken >= RUNS_AT_ONCE ? 0 : LOOK_EVERY_MS, undefined, { ref: false });
  }
}

async function takeUpSome(project: Project, stuckUntil: Map<string, number>, signal: AbortSignal) {
  if (!project.stores.exists() || project.activeRuns.size >= MAX_ACTIVE_RUNS) return 0;
  for (const [runId, until] of stuckUntil) if (until < Date.now()) stuckUntil.delete(runId);
  const { ownership, engineJobs } = await project.stores.get();
  await releaseTheDead(ownership);

  let taken = 0;
  const limit = RUNS_AT_ONCE + stuckUntil.size;
  const served = await runsWhoseEngineIsBack(project, engineJobs, limit);
  for (const runId of [...(await ownership.listDue(limit)), ...served]) {
    if (signal.aborted || stuckUntil.has(runId) || project.activeRuns.has(runId)) continue;
    const state = await ownership.stateOf(runId);
    if (!state || state.isHeld || state.status === "paused" || isFinished(state.status)) continue;
    try {
      const run = await takeOver(project, runId, state);
      if (run && served.includes(runId)) {
        await engineJobs.setAwaitsEngine(runId, false).finally(() => void run.proceed());
      } else run?.proceed();
      taken++;
    } catch (thrown) {
      // It stays in the store, and goes on once its node or its key is back.
      warnOnce(`Run ${runId} cannot go on: ${messageOf(thrown)}`);
      stuckUntil.set(runId, Date.now() + RETRY_STUCK_MS);
    }
  }
  return taken;
}

/** Also when it is gone for good, so that they fail and say why. */
async function runsWhoseEngineIsBack(project: Project, jobs: EngineJobs, limit: number) {
  const waiting = await jobs.runsAwaitingEngine(limit);
  if (waiting.length === 0) return [];
  const chosen = await project.chosenEngine().catch(() => undefined);
  return chosen?.isOnline === false ? [] : waiting;
}
