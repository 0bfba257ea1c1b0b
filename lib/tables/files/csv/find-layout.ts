import { FileError } from "../../../data/decode-file.ts";
import type { CsvLayout, ReadOptions } from "../file-source.ts";
import type { Chunk } from "../text-file.ts";
import { findHeader, hasFigure, type Row } from "./find-header.ts";
import { isFilled, RecordSplitter, usedWidth } from "./split-records.ts";

const ROWS_TO_JUDGE_BY = 200;
/** On a tie the earlier wins, as a comma is the likeliest to be part of a value. */
const DELIMITERS = ["\t", ";", ",", "|"];
const EXCEL_HINT = /^"?sep=(.)"?[,;\t]*(?:\r|\n|$)/i;

/** The unit separator stands in for the delimiter of a file with one column. */
const NO_DELIMITER = "\x1f";

/** How a file is laid out, from its first chunk. */
export function findLayout(head: Chunk, options: ReadOptions): CsvLayout {
  const hinted = EXCEL_HINT.exec(head.text)?.[1];
  const skipped = Math.max(options.skipRows ?? 0, hinted ? 1 : 0);
  const hasHeader = options.header ?? true;
  const mayHaveTitle = hasHeader && options.skipRows === undefined;
  const tableBy = (delimiter: string) => {
    const rows = firstRows(head, delimiter, skipped);
    return { delimiter, rows, start: mayHaveTitle ? findHeader(rows) : 0 };
  };

  const known = options.delimiter?.replace(/^(\\t|tab)$/, "\t") ?? hinted;
  const [likeliest] = (known ? [] : DELIMITERS)
    .map(tableBy)
    .map((table) => ({ ...table, fit: fitOf(table.rows.slice(table.start)) }))
    .filter(({ rows, start, fit }) => fit > leastFit(rows, start))
    .sort((one, other) => other.fit - one.fit || one.start - other.start);
  const { delimiter, rows, start } = likeliest ?? tableBy(known ?? NO_DELIMITER);

  const first = rows[start];
  if (!first && !head.isLast) {
    throw new FileError('No header was found near the start of the file. Check "skipRows".');
  }
  const { cells = [], quoted = [], line = skipped + 1 } = first ?? {};
  const named = cells.slice(0, first && usedWidth(first));
  return {
    delimiter,
    skippedLines: line - 1,
    hasHeader,
    headings: cells.map((cell) => (hasHeader ? cell.trim() : "")),
    isPadded: named.length > 1 && named.slice(1).every((cell) => cell.startsWith(" ")),
    quotesAll: named.length > 0 && named.every((_, at) => quoted[at]),
  };
}

/** The rows that are not blank, as far as this delimiter can read them. */
function firstRows({ text, isLast }: Chunk, delimiter: string, skipped: number): Row[] {
  const rows: Row[] = [];
  try {
    for (const record of new RecordSplitter(delimiter, skipped).split(text, isLast)) {
      const last = rows.at(-1);
      if (record.cells.some(isFilled)) rows.push(record);
      else if (last) last.isAboveBlank = true;
      if (rows.length === ROWS_TO_JUDGE_BY) break;
    }
  } catch (thrown) {
    // The delimiter may be the wrong one. If it is not, reading the rows finds the fault again.
    if (!(thrown instanceof FileError)) throw thrown;
  }
  return rows;
}

/** Rows as wide as the first speak for a delimiter, and rows without it speak against it. */
function fitOf(rows: readonly Row[]): number {
  const [first] = rows;
  if (!first || !isSplit(first)) return -Infinity;
  const alike = rows.filter(({ cells }) => cells.length === first.cells.length);
  const split = rows.filter(isSplit);
  return (alike.length + split.length) / 2 - 2 * (rows.length - split.length);
}

/** Under a supposed title, a few rows with a comma may just be values of a single column. */
function leastFit(rows: readonly Row[], start: number): number {
  if (isSplit(rows[0])) return -Infinity;
  return hasFigure(rows[start + 1]) ? 0 : start;
}

function isSplit(row: Row | undefined): boolean {
  return row !== undefined && row.cells.length > 1;
}
