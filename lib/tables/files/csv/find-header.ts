import { type CsvRecord, usedWidth } from "./split-records.ts";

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
  const firstFull = rows.findIndex((row) => usedWidth(row) >= width);
  const isSetApart = rows[firstFull - 1]?.isAboveBlank || hasFigure(rows[firstFull + 1]);
  if (isSetApart && mayBeHeader(rows, firstFull)) return firstFull;
  const firstOfSeveral = rows.findIndex((row) => usedWidth(row) > 1);
  return mayBeHeader(rows, firstOfSeveral) ? firstOfSeveral : 0;
}

/** Whether a row holds a number or a date, as a header rarely does. Columns may be years, though. */
export function hasFigure(row: Row | undefined): boolean {
  const isFigure = (cell: string, at: number) =>
    FIGURE.test(cell) && (at === 0 || !YEAR_OR_MONTH.test(cell));
  return row?.cells.some(isFigure) ?? false;
}

function mayBeHeader(rows: readonly Row[], at: number): boolean {
  const row = rows[at];
  if (!row || at > MAX_TITLE_ROWS || hasFigure(row)) return false;
  // An earlier row with as many cells, most of them filled, is the header itself.
  const isRival = (above: Row) =>
    above.cells.length === row.cells.length &&
    usedWidth(above) * 2 > usedWidth(row) &&
    !above.isAboveBlank;
  return !rows.slice(0, at).some(isRival);
}

function commonest(widths: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [top] = [...counts].sort(
    ([width, count], [other, times]) => times - count || other - width,
  );
  return top?.[0] ?? 1;
}
