const KEEP_ALIVE_MS = 15_000;

export interface EventSink {
  send(data: string, options?: { id?: number; event?: string }): void;
  close(): void;
  /** Aborts when either side has closed the stream. */
  closed: AbortSignal;
}

/** A reply of server-sent events. `data` must be one line, as JSON is. */
export function eventStream(feed: (sink: EventSink) => void | Promise<void>): Response {
  const closing = new AbortController();
  const encoder = new TextEncoder();
  const stream = new ReadableStream<Uint8Array>({
    start(controller) {
      const write = (text: string) => {
        if (!closing.signal.aborted) controller.enqueue(encoder.encode(text));
      };
      const keepAlive = setInterval(() => write(":\n\n"), KEEP_ALIVE_MS).unref();
      closing.signal.addEventListener("abort", () => clearInterval(keepAlive));
      const close = () => {
        if (!closing.signal.aborted) controller.close();
        closing.abort();
      };
      const send: EventSink["send"] = (data, { id, event } = {}) => {
        const head = `${event ? `event: ${event}\n` : ""}${id === undefined ? "" : `id: ${id}\n`}`;
        write(`${head}data: ${data}\n\n`);
      };
      // The headers leave with the first bytes.
      write(":\n\n");
      Promise.resolve(feed({ send, close, closed: closing.signal })).catch(close);
    },
    cancel: () => closing.abort(),
  });
  // `no-transform` keeps compression from holding events back.
  const headers = {
    "content-type": "text/event-stream",
    "cache-control": "no-cache, no-transform",
  };
  return new Response(stream, { headers });
}

/** How many events a client has had, by the id of its last. Ids count from 0. */
export function countAfter(lastSeen: string | null): number {
  return /^\d+$/.test(lastSeen ?? "") ? Number(lastSeen) + 1 : 0;
}
