import type { ActiveRun } from "../../runtime/active-run.ts";
import type { Run } from "../../runtime/run.ts";

const QUIET_MS = 1000;

/** A run in this process, or a way to read one that another process has. */
export type Watched = ActiveRun | (() => Promise<Run | undefined>);

/** Shows on standard error how a run is getting on, if `work` takes long. Until then it loads nothing. */
export async function withProgress<T>(watched: Watched, work: Promise<T>): Promise<T> {
  const startedAt = performance.now();
  let stop: (() => Promise<void>) | undefined;
  const timer = setTimeout(() => {
    const ended = new AbortController();
    const showing = import("./show-progress.ts").then(({ showProgress }) =>
      showProgress(watched, startedAt, ended.signal),
    );
    stop = () => {
      ended.abort();
      return showing;
    };
  }, QUIET_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    await stop?.();
  }
}
