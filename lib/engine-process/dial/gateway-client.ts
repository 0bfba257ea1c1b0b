import { isIP } from "node:net";
import * as z from "zod";
import { parseOrNothing } from "../../data/parse-or-nothing.ts";
import { messageOf } from "../../errors.ts";
import { readAtMost } from "../../http/read-stream.ts";

const REQUEST_TIMEOUT_MS = 30_000;
const MAX_REPLY_BYTES = 256_000_000;

const errorSchema = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

/** A request that came to nothing. With no `status`, no whole reply came. */
export class GatewayError extends Error {
  override readonly name = "GatewayError";
  readonly status: number | undefined;
  /** Missing when the reply was not the gateway's own, but a proxy's. */
  readonly code: string | undefined;

  constructor(message: string, status?: number, code?: string) {
    super(message);
    this.status = status;
    this.code = code;
  }

  /** Whether the same request may well succeed later. */
  get isPassing(): boolean {
    const { status } = this;
    return status === undefined || status >= 500 || status === 408 || status === 429;
  }
}

/** Why an engine should not send its token to this address, if it should not. */
export function faultOfGateway(written: string, allowsHttp: boolean): string | undefined {
  const url = URL.canParse(written) ? new URL(written) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    return "--gateway should be the app's address, such as https://app.example.com.";
  }
  if (url.username || url.password || url.search || url.hash) {
    return "--gateway should hold no password, query or fragment.";
  }
  const host = url.hostname;
  const isLoopback =
    host === "localhost" || host === "[::1]" || (isIP(host) === 4 && host.startsWith("127."));
  if (url.protocol === "https:" || isLoopback || allowsHttp) return undefined;
  return `Plain http would show the token and each job's secrets on the way to ${host}. Use https, or --allow-http on a network that you trust.`;
}

interface Call {
  body?: object;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Requests to one app's /api/v1. */
export class GatewayClient {
  /** With the app's base path, and no slash at its end. */
  readonly url: string;
  readonly #headers: Record<string, string>;

  constructor(url: string, headers: Record<string, string> = {}) {
    this.url = new URL(url).href.replace(/(\/api\/v1)?\/*$/, "");
    this.#headers = headers;
  }

  /** Gives the JSON of the reply, or rejects with a `GatewayError`. */
  async call(method: string, path: string, { body, headers, signal }: Call = {}): Promise<unknown> {
    // Not `AbortSignal.any`, which on Node.js 20 leaves a trace on a lasting signal for each call.
    const ended = new AbortController();
    const end = () => ended.abort(new Error("no reply came in time"));
    const timer = setTimeout(end, REQUEST_TIMEOUT_MS);
    signal?.addEventListener("abort", end);
    try {
      signal?.throwIfAborted();
      const reply = await fetch(`${this.url}/api/v1/${path}`, {
        method,
        body: body && JSON.stringify(body),
        headers: { "content-type": "application/json", ...this.#headers, ...headers },
        redirect: "manual",
        signal: ended.signal,
      });
      return await readReply(reply);
    } catch (thrown) {
      if (thrown instanceof GatewayError) throw thrown;
      throw new GatewayError(messageOf((thrown instanceof Error && thrown.cause) || thrown));
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      ended.abort();
    }
  }
}

async function readReply({ ok, status, headers, body }: Response): Promise<unknown> {
  const location = headers.get("location");
  if (location && !ok) {
    throw new GatewayError(`it redirects to ${location}, and an engine follows none`, status);
  }
  const json = parseOrNothing(String(await readAtMost(body, MAX_REPLY_BYTES)));
  if (ok) return json;
  const error = errorSchema.safeParse(json).data?.error;
  throw new GatewayError(error?.message ?? `it answers ${status}`, status, error?.code);
}
