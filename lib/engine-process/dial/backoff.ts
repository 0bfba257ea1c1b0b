import { setTimeout as sleep } from "node:timers/promises";

const FIRST_PAUSE_MS = 100;

/** Doubles with each failure in a row. Half is left to chance, so that engines do not come back as one. */
export function pauseAfter(failures: number, longestMs: number): number {
  const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), longestMs);
  return pauseMs * (0.5 + Math.random() / 2);
}

/** Ends early when `signal` aborts. */
export function backOff(failures: number, longestMs: number, signal: AbortSignal): Promise<void> {
  return sleep(pauseAfter(failures, longestMs), undefined, { signal }).catch(() => {});
}
