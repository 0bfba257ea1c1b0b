import { HttpError } from "./replies.ts";

/** The times of the latest requests. Unlike a counter that is reset, it allows no double burst. */
export class SlidingWindow {
  #times: number[] = [];

  /** How long it is until a request would be admitted. */
  waitMs(requests: number, spanMs: number): number {
    return Math.max(0, (this.#times.at(-requests) ?? -Infinity) + spanMs - performance.now());
  }

  /** Gives 0 and counts the request, or how long it is until one would be admitted. */
  admit(requests: number, spanMs: number): number {
    const waitMs = this.waitMs(requests, spanMs);
    if (waitMs > 0) return waitMs;
    // Trimmed seldom, so that a request costs the same however high the limit is.
    const count = this.#times.push(performance.now());
    if (count > 2 * requests) this.#times = this.#times.slice(-requests);
    return 0;
  }
}

export function tooManyRequests(waitMs: number): HttpError {
  const seconds = String(Math.ceil(waitMs / 1000));
  const message = `This address has had too many requests. Try again in ${seconds} s.`;
  return new HttpError(429, "RATE_LIMITED", message, { "retry-after": seconds });
}
