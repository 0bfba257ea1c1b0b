import { isAscii } from "node:buffer";
import { createReadStream } from "node:fs";
import { FileError } from "../../data/decode-file.ts";
import { encodingOfMark } from "../../data/decode-text.ts";

const CHUNK_BYTES = 256 * 1024;
const UTF_8 = "utf-8";

/** The most that one row may take. It bounds what a quote that is never closed can cost. */
export const MAX_ROW_LENGTH = 16 * 2 ** 20;

export interface Chunk {
  text: string;
  isLast: boolean;
}

/** A file as a stream of text. What it marks itself as comes first, then the `encoding` setting. */
export class TextFile {
  /** It opens with a byte-order mark. Known once reading has begun. */
  hasMark = false;
  readonly #file: string;
  readonly #stated: string | undefined;
  readonly #signal: AbortSignal | undefined;
  #decoder = decoderFor(UTF_8);
  /** Nothing has told UTF-8 from Windows-1252 yet. */
  #isUndecided = false;

  constructor(file: string, encoding: string | undefined, signal?: AbortSignal) {
    this.#file = file;
    this.#stated = encoding;
    this.#signal = signal;
  }

  /** Of what has been read so far. */
  get isUtf8(): boolean {
    return this.#decoder.encoding === UTF_8;
  }

  async head(): Promise<Chunk> {
    for await (const chunk of this.chunks()) return chunk;
    return { text: "", isLast: true };
  }

  async *chunks(): AsyncGenerator<Chunk> {
    const options = { highWaterMark: CHUNK_BYTES, signal: this.#signal };
    const stream: AsyncIterable<Buffer> = createReadStream(this.#file, options);
    let held: Buffer | undefined;
    for await (const bytes of stream) {
      if (held) yield { text: this.#decode(held, bytes), isLast: false };
      else this.#begin(bytes);
      held = bytes;
    }
    yield { text: held ? this.#decode(held) : "", isLast: true };
  }

  #begin(bytes: Buffer): void {
    const marked = encodingOfMark(bytes);
    this.hasMark = marked !== undefined;
    const known = marked ?? this.#stated ?? unmarkedUtf16(bytes);
    this.#decoder = decoderFor(known ?? UTF_8);
    this.#isUndecided = known === undefined;
  }

  #decode(bytes: Buffer, next?: Buffer): string {
    if (this.#isUndecided && !isAscii(bytes)) {
      this.#isUndecided = false;
      const ahead = next ? Buffer.concat([bytes, next]) : bytes;
      this.#decoder = decoderFor(isMostlyUtf8(ahead) ? UTF_8 : codePageOf(ahead));
    }
    const text = this.#isUndecided ? bytes.toString("ascii") : this.#decodeStrictly(bytes, !next);
    if (!text.includes("\0")) return text;
    throw new FileError(
      'This file has a NUL character, so it is not plain text. Remove it, or set "encoding".',
    );
  }

  #decodeStrictly(bytes: Buffer, isLast: boolean): string {
    try {
      // Unless it streams, Node 20 reads Windows-1252 as Latin-1.
      return this.#decoder.decode(bytes, { stream: true }) + (isLast ? this.#decoder.decode() : "");
    } catch {
      const advice = 'Save it as UTF-8, or set "encoding", as to "windows-1252".';
      throw new FileError(`A part of this file is not ${this.#decoder.encoding} text. ${advice}`);
    }
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const advice = 'Use a name such as "utf-8", "windows-1250" or "shift_jis".';
    throw new FileError(`The encoding "${encoding}" is not known. ${advice}`);
  }
}

/** Text in a code page is valid UTF-8 only here and there, by accident. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString().replace(/[^\x80-\uffff]+/g, "");
  return beyondAscii.replaceAll("\ufffd", "").length * 2 > beyondAscii.length;
}

/** Western text has an accent here and there. Whole words beyond ASCII are another script. */
function codePageOf(bytes: Buffer): string {
  const beyondAscii = bytes.toString("latin1").match(/[\x80-\xff]+/g) ?? [];
  const inWords = beyondAscii.filter((run) => run.length >= 4);
  if (inWords.join("").length * 2 <= beyondAscii.join("").length) return "windows-1252";
  throw new FileError(
    'This file is neither UTF-8 nor Western text. Save it as UTF-8, or set "encoding", as to "windows-1251", "gbk" or "shift_jis".',
  );
}

/** A table's delimiters, digits and line ends are ASCII, which UTF-16 pairs with a zero byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 512);
  const zerosAt = (parity: number) => head.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // A stray NUL or two in other text is not that.
  if (even + odd < Math.max(3, head.length / 20)) return undefined;
  if (odd > even * 4) return "utf-16le";
  return even > odd * 4 ? "utf-16be" : undefined;
}
