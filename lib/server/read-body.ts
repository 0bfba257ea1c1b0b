import { promisify } from "node:util";
import zlib from "node:zlib";
import { numberFromEnv } from "../data/env-settings.ts";
import { messageOf, systemCodeOf } from "../errors.ts";
import { readAtMost } from "../http/read-stream.ts";
import { HttpError } from "./replies.ts";

const MEGABYTE = 1024 * 1024;
const MAX_ENCODINGS = 2;
const EMPTY = new Uint8Array();

const limitMb = numberFromEnv("NEXTVIZ_BODY_LIMIT_MB", 10);
const limit = { maxOutputLength: limitMb * MEGABYTE };

const gunzip = promisify(zlib.gunzip);
const inflate = promisify(zlib.inflate);
const inflateRaw = promisify(zlib.inflateRaw);

const DECODERS = new Map<string, (bytes: Uint8Array) => Promise<Uint8Array>>([
  ["gzip", (bytes) => gunzip(bytes, limit)],
  ["x-gzip", (bytes) => gunzip(bytes, limit)],
  ["br", (bytes) => promisify(zlib.brotliDecompress)(bytes, limit)],
  // Senders disagree on whether "deflate" has the zlib wrapper, whose first byte ends in 8.
  ["deflate", (bytes) => (((bytes[0] ?? 0) & 0x0f) === 8 ? inflate : inflateRaw)(bytes, limit)],
  ["identity", async (bytes) => bytes],
]);

/** Reads a request's body when it is first asked for, so that a guard can refuse before that. */
export class RequestBody {
  readonly #request: Request;
  #asSent: Promise<Uint8Array> | undefined;
  #decompressed: Promise<Uint8Array> | undefined;

  constructor(request: Request) {
    this.#request = request;
  }

  asSent(): Promise<Uint8Array> {
    this.#asSent ??= readWithinLimit(this.#request);
    return this.#asSent;
  }

  /** The limit holds both before and after. */
  decompressed(): Promise<Uint8Array> {
    const encoding = this.#request.headers.get("content-encoding");
    if (!encoding) return this.asSent();
    this.#decompressed ??= this.asSent().then((bytes) => decompress(bytes, encoding));
    return this.#decompressed;
  }

  /** Senders differ on whether they sign a body before or after they compress it. */
  async inEitherForm(isSigned: (bytes: Uint8Array) => boolean): Promise<boolean> {
    const sent = await this.asSent();
    if (isSigned(sent)) return true;
    const decompressed = await this.decompressed().catch(() => sent);
    return decompressed !== sent && isSigned(decompressed);
  }
}

async function decompress(sent: Uint8Array, header: string): Promise<Uint8Array> {
  if (sent.length === 0) return sent;
  let bytes = sent;
  const encodings = header.toLowerCase().match(/[^\s,]+/g) ?? [];
  for (const encoding of encodings.reverse()) {
    const decode = encodings.length <= MAX_ENCODINGS ? DECODERS.get(encoding) : undefined;
    if (!decode) throw malformedBody(`"${header}" is not known here; use gzip, br or deflate`);
    bytes = await decode(bytes).catch((thrown) => {
      if (systemCodeOf(thrown) === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
      throw malformedBody(`it is not ${encoding} data, as its Content-Encoding says`);
    });
  }
  return bytes;
}

async function readWithinLimit(request: Request): Promise<Uint8Array> {
  if (request.method === "GET" || request.method === "HEAD") return EMPTY;
  const declared = request.headers.get("content-length");
  if (Number(declared) > limit.maxOutputLength) throw tooLarge();

  let bytes: Uint8Array | undefined;
  try {
    // A server holds a body to its declared length, and reading it whole is much quicker.
    bytes = declared
      ? new Uint8Array(await request.arrayBuffer())
      : await readAtMost(request.body, limit.maxOutputLength);
  } catch (thrown) {
    throw malformedBody(messageOf(thrown));
  }
  if (bytes && bytes.length <= limit.maxOutputLength) return bytes;
  // The rest is thrown away as it comes: a sender that cannot finish never reads its refusal.
  if (!bytes) request.body?.pipeTo(new WritableStream()).catch(() => {});
  throw tooLarge();
}

export function malformedBody(reason: string): HttpError {
  return new HttpError(400, "INVALID_INPUT", `The body cannot be read: ${reason}.`);
}

function tooLarge(): HttpError {
  const message = `The body may be ${limitMb} MB at most, after decompression.`;
  return new HttpError(413, "LIMIT_EXCEEDED", message);
}
