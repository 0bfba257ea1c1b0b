import { setTimeout as sleep } from "node:timers/promises";
import { ownField } from "../data/json.ts";
import { parseOrNothing } from "../data/parse-or-nothing.ts";
import { FlowError } from "../errors.ts";
import { readResponseBytes, retryAfterMsOf } from "../http/read-response.ts";
import type { NodeContext } from "../node/node-context.ts";

const MAX_WAITS = 5;
const MAX_WAIT_MS = 60_000;
const FIRST_GUESS_MS = 1000;
const MAX_QUOTED_LENGTH = 300;
/** Slack lists both among the errors of a reply whose status is 200. */
const RATE_ERRORS = new Set<unknown>(["ratelimited", "rate_limited"]);

/**
 * `ctx.fetch` that waits out rate limits. Only a request that was refused for its rate is sent
 * again. An SDK is shown no such reply and no such header, since its own waits cannot be ended.
 */
export function patientFetch(service: string, ctx: NodeContext): typeof fetch {
  let pauseMs = 0;

  // An SDK's other options are for its own HTTP client, and the node's signal ends the request.
  return async (resource, { method, headers, body: content } = {}) => {
    for (let waits = 0; ; waits++) {
      if (pauseMs > 0) await sleep(pauseMs, undefined, { signal: ctx.signal });
      const reply = await ctx.fetch(resource, { method, headers, body: content });
      const text = Buffer.from(await readResponseBytes(reply)).toString();
      const body = parseOrNothing(text);
      if (reply.status !== 429 && !RATE_ERRORS.has(ownField(body, "error"))) {
        pauseMs = Math.min(untilBucketRefills(reply.headers), MAX_WAIT_MS);
        if (body === undefined && !reply.ok) throw refusal(service, reply.status, text, ctx);
        const type = { "content-type": body === undefined ? "text/plain" : "application/json" };
        const statusText = `It answered ${reply.status}: ${quote(text, ctx)}`.replace(
          /[^ -~]+/g,
          " ",
        );
        return new Response(text || null, { status: reply.status, statusText, headers: type });
      }

      pauseMs = waitInBody(body) ?? retryAfterMsOf(reply.headers) ?? FIRST_GUESS_MS * 2 ** waits;
      const limited = `${service} is limiting the rate, and asks to wait ${pauseMs / 1000} s.`;
      if (waits === MAX_WAITS || pauseMs > MAX_WAIT_MS) {
        const advice = 'Send less often, or give the node a "retry".';
        throw new FlowError("NODE_FAILED", `${limited} ${advice}`, { retryAfterMs: pauseMs });
      }
      ctx.log(limited, "warn");
    }
  };
}

/** Discord's form, then Telegram's. Both are in seconds. */
function waitInBody(body: unknown): number | undefined {
  const seconds =
    ownField(body, "retry_after") ?? ownField(ownField(body, "parameters"), "retry_after");
  return typeof seconds === "number" && seconds >= 0 ? Math.ceil(seconds * 1000) : undefined;
}

/** Discord says ahead that the next request would be refused. */
function untilBucketRefills(headers: Headers): number {
  const isEmpty = headers.get("x-ratelimit-remaining") === "0";
  return (isEmpty && Math.ceil(Number(headers.get("x-ratelimit-reset-after")) * 1000)) || 0;
}

function refusal(service: string, status: number, text: string, ctx: NodeContext): FlowError {
  return new FlowError("NODE_FAILED", `${service} answered ${status}: ${quote(text, ctx)}`);
}

/** Masked before it is cut, or half a key would show. */
function quote(text: string, ctx: NodeContext): string {
  return String(ctx.mask(text.trim())).slice(0, MAX_QUOTED_LENGTH) || "no reason was given";
}
