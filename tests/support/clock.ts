import { onTestFinished, vi } from "vitest";

/**
 * Until the test ends, time passes only as the event loop turns, so a stalled process loses none
 * of it. `vi.advanceTimersByTime` skips ahead.
 */
export function useSteadyClock() {
  vi.useFakeTimers({
    toFake: ["setTimeout", "clearTimeout", "performance"],
    shouldAdvanceTime: true,
  });
  onTestFinished(() => void vi.useRealTimers());
}

/** Stops `Date.now`, so that no wait gets nearer its end. Gives the way to start it again. */
export function stopDate(at = Date.now()) {
  const spy = vi.spyOn(Date, "now").mockReturnValue(at);
  return () => spy.mockRestore();
}
