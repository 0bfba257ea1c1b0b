/** A burst of events costs one check. */
const RECHECK_MS = 250;
/** Said last, or the client would take the end for a cut, and connect again. */
const REVOKED = "event: revoked\ndata: {}\n\n";

/** A stream of events outlives the check that let it start, so it ends when `isAllowed` says no. */
export function streamWhile(response: Response, isAllowed: () => Promise<boolean>): Response {
  const isStream = response.headers.get("content-type")?.startsWith("text/event-stream");
  if (!isStream || !response.body) return response;

  let checkedAt = performance.now();
  const gate = new TransformStream<Uint8Array, Uint8Array>({
    async transform(chunk, controller) {
      if (performance.now() - checkedAt >= RECHECK_MS) {
        if (!(await isAllowed())) {
          controller.enqueue(new TextEncoder().encode(REVOKED));
          return controller.terminate();
        }
        checkedAt = performance.now();
      }
      controller.enqueue(chunk);
    },
  });
  const { status, headers } = response;
  return new Response(response.body.pipeThrough(gate), { status, headers });
}
