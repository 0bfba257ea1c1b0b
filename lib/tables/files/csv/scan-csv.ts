import type { Demand } from "../../sql/rows.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../../sql/sql.ts";
import type { Alarms } from "../alarms.ts";
import type { CsvLayout, CsvSource, Field } from "../file-source.ts";
import { readValue } from "../read-value.ts";
import { MAX_ROW_LENGTH, type TextFile } from "../text-file.ts";
import { isRow } from "./blank-rows.ts";
import { CsvRows } from "./csv-rows.ts";
import { looseCast, quickCases } from "./quick-value.ts";

/** Each step makes the query deeper, and few columns decide which rows go on. */
const TYPED_IN_TURN = 4;
/** No thread starts until a buffer is full, so a small one is quicker. */
const BUFFER_BYTES = { oneThread: 2 ** 21, allThreads: 2 ** 23 };
/** On one thread, DuckDB says nothing of a quote left open so near the end, and loses the rows below. */
export const UNCHECKED_TAIL_BYTES = 2 * BUFFER_BYTES.oneThread;

/**
 * Every cell is read as text and then typed. Nothing is left for DuckDB to guess. The first column's
 * text is `c0`, its `looseCast` is `n0`, and its value is `v0`.
 */
export function scanCsv(source: CsvSource, path: string, alarms: Alarms, demand?: Demand): Sql {
  const { layout, fields } = source;
  const used = demand?.columns ?? [...fields.keys()];
  const types = layout.headings.map((_, at) => `c${at}: 'VARCHAR'`);
  let rows = sql`read_csv(${path}, columns = {${raw(types.join(", "))}}, ${dialectOf(source, demand)},
    quote = '"', escape = '"', auto_detect = false, hive_partitioning = false, compression = 'none')`;

  for (const [turn, step] of stepsOf(fields, used).entries()) {
    const casts = step.flatMap(({ at, cast }) => (cast ? sql`${cast} AS ${raw(`n${at}`)}` : []));
    const values = step.map(({ at, field }) => {
      const text = raw(`c${at}`);
      const quick = quickCases(text, raw(`n${at}`), field);
      return sql`${readValue(text, field, alarms.misfit, quick)} AS ${raw(`v${at}`)}`;
    });
    const cast = step.filter(({ cast }) => cast).map(({ at }) => at);
    const where = turn === 0 ? sql`WHERE ${isRow(source, { used, cast }, alarms)}` : raw("");
    rows = sql`(SELECT ${joinSql([raw("*"), ...values])}
      FROM (SELECT ${joinSql([raw("*"), ...casts])} FROM ${rows}) ${where})`;
  }
  const named = fields.map(({ column }, at) => sql`${raw(`v${at}`)} AS ${quoteName(column.name)}`);
  return sql`SELECT ${joinSql(named)} FROM ${rows}`;
}

/**
 * The columns in the order that they are typed. DuckDB moves a filter down to the step that types
 * its column, so the rows that it drops are spared the later steps.
 */
function stepsOf(fields: readonly Field[], used: readonly number[]) {
  const all = fields.map((field, at) => ({ at, field, cast: looseCast(raw(`c${at}`), field) }));
  const early = used
    .flatMap((at) => all[at] ?? [])
    .filter(({ field }) => field.column.type !== "string")
    .slice(0, TYPED_IN_TURN);
  return [...early.map((one) => [one]), all.filter((one) => !early.includes(one))];
}

function dialectOf({ layout, needsCopy }: CsvSource, demand: Demand | undefined): Sql {
  if (needsCopy) {
    return sql`delim = ',', header = false, allow_quoted_nulls = false, new_line = '\\n',
      parallel = false, max_line_size = ${MAX_ROW_LENGTH}, buffer_size = ${MAX_ROW_LENGTH * 2}`;
  }
  return sql`delim = ${layout.delimiter}, skip = ${layout.skippedLines},
    header = ${layout.hasHeader}, allow_quoted_nulls = ${layout.quotesAll}, ${threadsFor(demand)}`;
}

/**
 * Each thread guesses where its first row begins, and may take a line inside quotes for one. DuckDB
 * checks the guesses only at the end of the file, so a scan that may not get there has one thread.
 */
function threadsFor(demand: Demand | undefined): Sql {
  return demand?.mayStop
    ? sql`buffer_size = ${BUFFER_BYTES.oneThread}, parallel = false`
    : sql`buffer_size = ${BUFFER_BYTES.allThreads}`;
}

/** The rows alone, as the plainest CSV. */
export async function* tidyCsv(text: TextFile, layout: CsvLayout): AsyncGenerator<string> {
  const { headings, isPadded, quotesAll } = layout;
  const rows = new CsvRows(layout);
  for await (const chunk of text.chunks()) {
    let tidy = "";
    for (const { cells, quoted } of rows.read(chunk)) {
      const written = headings.map((_, at) => {
        const cell = (isPadded && !quoted?.[at] ? cells[at]?.trim() : cells[at]) ?? "";
        const isNull = cell === "" && (quotesAll || !quoted?.[at]);
        return isNull ? "" : `"${cell.replaceAll('"', '""')}"`;
      });
      tidy += `${written.join(",")}\n`;
    }
    yield tidy;
  }
}
