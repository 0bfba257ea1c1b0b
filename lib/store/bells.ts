const SHORTEST_PAUSE_MS = 10;

/** Wakes those in this process who wait for a change to the store. Others find it at their next look. */
export class Bells {
  readonly #listeners = new Map<string, Set<() => void>>();

  ring(topic: string): void {
    for (const listener of this.#listeners.get(topic) ?? []) listener();
  }

  /**
   * Yields at once, and again at each ring or after a pause, until `signal` aborts. A ring during a
   * look is not lost. Pauses are short after a ring or `hurry`, and grow to `longestPauseMs`.
   */
  async *looks(topic: string, signal: AbortSignal, longestPauseMs: number) {
    let pauseMs = 0;
    let wake = () => {};
    const hurry = () => {
      pauseMs = 0;
      wake();
    };
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(hurry));
    signal.addEventListener("abort", hurry);
    try {
      while (!signal.aborted) {
        pauseMs = Math.min(Math.max(pauseMs * 1.5, SHORTEST_PAUSE_MS), longestPauseMs);
        yield { hurry };
        if (pauseMs === 0) continue;
        let timer: NodeJS.Timeout | undefined;
        await new Promise<void>((resolve) => {
          wake = resolve;
          timer = setTimeout(resolve, pauseMs);
        });
        clearTimeout(timer);
      }
    } finally {
      signal.removeEventListener("abort", hurry);
      listeners.delete(hurry);
      if (listeners.size === 0) this.#listeners.delete(topic);
    }
  }
}
