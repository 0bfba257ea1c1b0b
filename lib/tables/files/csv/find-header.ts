import { type CsvRecord, isFilled, usedWidth } from "./split-records.ts";

const MAX_TITLE_ROWS = 30;
const FIGURE = /^\s*[-+]?\d[\d.,:/ -]*$/;
const YEAR_OR_MONTH = /^\s*(19|20)\d\d(-\d\d)?\s*$/;

export type Row = CsvRecord & { isAboveBlank?: boolean };

/**
 * Which row is the header. Rows are passed over only if they look like a title and what follows
 * looks like names. So a header that is merely too short is an error later, and is not lost.
 */
export function findHeader(rows: readonly Row[]): number {
  const width = commonest(rows.map(usedWidth).filter((used) => used > 1));
  const start = rows.findIndex((row) => usedWidth(row) >= width);
  const header = rows[start];
  const above = rows.slice(0, start);

  const afterCaptions = rows.findIndex((row) => usedWidth(row) > 1);
  const isSetApart = above.at(-1)?.isAboveBlank || rows[start + 1]?.cells.some(isFigure);
  if (header && start <= MAX_TITLE_ROWS && isSetApart && namesAll(header, above)) return start;
  const next = rows[afterCaptions];
  return next && afterCaptions <= MAX_TITLE_ROWS && !next.cells.some(isFigure) ? afterCaptions : 0;
}

/** A row of as many cells as this one is a header in its own right, unless it is mostly empty. */
function namesAll(header: Row, above: readonly Row[]): boolean {
  const isRival = (row: Row) => usedWidth(row) * 2 > usedWidth(header) && !row.isAboveBlank;
  const isData = header.cells.some(isFigure) || !header.cells.some(isFilled);
  return !isData && !above.some((row) => row.cells.length === header.cells.length && isRival(row));
}

function isFigure(cell: string, at: number): boolean {
  return FIGURE.test(cell) && (at === 0 || !YEAR_OR_MONTH.test(cell));
}

function commonest(widths: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [top] = [...counts].sort(
    ([width, count], [other, times]) => times - count || other - width,
  );
  return top?.[0] ?? 1;
}
