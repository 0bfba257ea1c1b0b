import { reasonOf } from "../api/refused-error.ts";

/**
 * Requests of which only the latest counts, and the others give `undefined`. They take turns, so
 * an arrow key that is held down does not have git read every commit on its way.
 */
export function latestOnly(report: (error: string | undefined) => void) {
  let latest = 0;
  let queue: Promise<unknown> = Promise.resolve();

  async function send<T>(turn: number, read: () => Promise<T>): Promise<T | undefined> {
    try {
      const value = turn === latest ? await read() : undefined;
      if (turn !== latest) return undefined;
      report(undefined);
      return value;
    } catch (thrown) {
      if (turn === latest) report(reasonOf(thrown));
      return undefined;
    }
  }

  return {
    request<T>(read: () => Promise<T>): Promise<T | undefined> {
      const turn = ++latest;
      const reply = queue.then(() => send(turn, read));
      queue = reply;
      return reply;
    },
    cancel: () => void latest++,
  };
}
