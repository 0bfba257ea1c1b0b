import { FileError } from "../../../data/decode-file.ts";
import { MAX_ROW_LENGTH } from "../text-file.ts";

const LINE_END = /\r\n?|\n/g;
const REST_OF_LINE = /[^\r\n]*/y;
const UNCLOSED =
  'A quote that opens here is never closed. Close it, and write a quote inside quotes twice ("").';

export interface CsvRecord {
  /** Where it begins in the user's file. */
  line: number;
  cells: string[];
  /** Which cells were in quotes, if the record has any. */
  quoted?: boolean[];
}

interface Cell {
  value: string;
  isQuoted: boolean;
  end: number;
}

/** Splits CSV text into records as it arrives, with any mix of line ends. */
export class RecordSplitter {
  /** The text keeps to RFC 4180 and to one kind of line end, as DuckDB needs. */
  isRegular = true;
  readonly #delimiter: string;
  readonly #skippedLines: number;
  #lineEnd: string | undefined;
  #line = 1;
  #text = "";
  #isLast = false;

  constructor(delimiter: string, skippedLines: number) {
    this.#delimiter = delimiter;
    this.#skippedLines = skippedLines;
  }

  /** The records that `more` completes. */
  *split(more: string, isLast: boolean): Generator<CsvRecord> {
    const text = this.#text + more;
    [this.#text, this.#isLast] = [text, isLast];
    let at = 0;
    while (at < text.length) {
      const line = this.#line;
      let end = this.#endOfLine(at);
      const written = text.slice(at, end);
      const isSkipped = line <= this.#skippedLines;
      const hasQuote = written.includes('"');
      const cells = hasQuote && !isSkipped ? this.#readCells(at) : undefined;
      if (cells) end = cells.at(-1)?.end ?? text.length;
      // A last CR may be half of a line end.
      if (!isLast && end >= text.length - 1) break;

      const lineEnd = text.startsWith("\r\n", end) ? "\r\n" : text.charAt(end);
      this.#lineEnd ??= lineEnd;
      if ((lineEnd && lineEnd !== this.#lineEnd) || (isSkipped && hasQuote)) this.isRegular = false;
      this.#line += 1 + (cells ? (text.slice(at, end).match(LINE_END)?.length ?? 0) : 0);
      at = end + lineEnd.length;

      if (isSkipped) continue;
      yield cells
        ? {
            line,
            cells: cells.map((cell) => cell.value),
            quoted: cells.map((cell) => cell.isQuoted),
          }
        : { line, cells: written.split(this.#delimiter) };
    }
    this.#text = text.slice(at);
    if (this.#text.length <= MAX_ROW_LENGTH) return;
    throw new FileError(
      "This row is longer than 16 MB. Is a quote in it never closed?",
      this.#line,
    );
  }

  #endOfLine(from: number): number {
    REST_OF_LINE.lastIndex = from;
    REST_OF_LINE.test(this.#text);
    return REST_OF_LINE.lastIndex;
  }

  #readCells(from: number): Cell[] {
    const cells: Cell[] = [];
    for (let at = from; ; ) {
      const cell = this.#readQuoted(at) ?? this.#readPlain(at);
      cells.push(cell);
      if (this.#text[cell.end] !== this.#delimiter) return cells;
      at = cell.end + 1;
    }
  }

  #readPlain(from: number): Cell {
    let end = from;
    while (!this.#endsCell(end)) end++;
    return { value: this.#text.slice(from, end), isQuoted: false, end };
  }

  #readQuoted(from: number): Cell | undefined {
    const text = this.#text;
    const open = this.#skipSpaces(from);
    if (text[open] !== '"') return undefined;
    let close = text.indexOf('"', open + 1);
    while (close !== -1 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close === -1) {
      if (this.#isLast) throw new FileError(UNCLOSED, this.#line);
      return { value: "", isQuoted: true, end: text.length };
    }

    const value = text.slice(open + 1, close).replaceAll('""', '"');
    const end = this.#skipSpaces(close + 1);
    const isWholeCell = this.#endsCell(end);
    if (open > from || end > close + 1 || !isWholeCell) this.isRegular = false;
    if (isWholeCell) return { value, isQuoted: true, end };
    // `"Best" buy` is text with quotes in it, unless they enclose what would end it.
    if (this.#readPlain(from).end > close) return undefined;
    throw new FileError(UNCLOSED, this.#line);
  }

  #skipSpaces(from: number): number {
    let at = from;
    while (this.#text[at] === " " && this.#delimiter !== " ") at++;
    return at;
  }

  #endsCell(at: number): boolean {
    const char = this.#text[at];
    return char === undefined || char === this.#delimiter || char === "\n" || char === "\r";
  }
}

/** How many cells there are up to the last that holds something. It is 0 for a blank row. */
export function usedWidth({ cells }: CsvRecord): number {
  return cells.findLastIndex(isFilled) + 1;
}

export function isFilled(cell: string): boolean {
  const opening = cell.charCodeAt(0);
  return (opening > 0x20 && opening < 0xa0) || /[^ \t\u00a0]/.test(cell);
}
