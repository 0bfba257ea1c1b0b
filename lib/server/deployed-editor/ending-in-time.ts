import type { Call } from "../gateway/call.ts";

/** Under the 30 s that several serverless hosts allow a request. */
const STREAM_MS = 25_000;

/**
 * Ends a stream of events early, between two of them. The browser connects again where it left off,
 * and so must pass the route's guard again.
 */
export function endingInTime(handle: (call: Call) => Promise<Response>, afterMs = STREAM_MS) {
  return async (call: Call): Promise<Response> => {
    const response = await handle(call);
    const ending = new TransformStream({
      start: (controller) => void setTimeout(() => controller.terminate(), afterMs).unref(),
    });
    return new Response(response.body?.pipeThrough(ending), response);
  };
}
