// What a remote engine and the gateway say over HTTP. Each request states how far the engine has
// come, so any of them can be lost or repeated, and any process can answer it.
import * as z from "zod";

export const WIRE_VERSION = 1;

/** Under 1 MB in any encoding, which is the least that proxies take by default. */
export const MAX_PIECE_LENGTH = 250_000;

const MAX_JOBS_LISTED = 10_000;

const count = z.int().min(0);

/** One life of one engine process. It is the `engineId` that jobs are signed for. */
const session = z.uuid();

/** `POST /engine/poll`. */
export const pollSchema = z.object({
  version: z.literal(WIRE_VERSION, "Run the same version of NextViz on the engine as in the app."),
  session,
  /** Whether the reply may be held back until there is an order. */
  wait: z.boolean(),
  /** The jobs that it has, with how many messages each has had. */
  jobs: z.array(z.object({ job_id: z.uuid(), received: count })).max(MAX_JOBS_LISTED),
});

const order = z.discriminatedUnion("type", [
  z.object({ type: z.literal("job"), job_id: z.uuid(), text: z.string(), signature: z.string() }),
  z.object({ type: z.literal("message"), job_id: z.uuid(), seq: count, line: z.string() }),
  z.object({ type: z.literal("cancel"), job_id: z.uuid() }),
]);

export const pollReplySchema = z.object({
  name: z.string(),
  /** As PEM. */
  public_key: z.string(),
  orders: z.array(order),
});

/** `POST /engine/jobs/:id/news`: the next piece of a job's messages, which are lines of JSON. */
export const newsSchema = z.object({
  session,
  seq: count,
  text: z.string().min(1).max(MAX_PIECE_LENGTH),
});

export type Poll = z.output<typeof pollSchema>;
export type Order = z.output<typeof order>;
export type PollReply = z.output<typeof pollReplySchema>;
export type News = z.output<typeof newsSchema>;
