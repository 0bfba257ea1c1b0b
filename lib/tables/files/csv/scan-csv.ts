import { joinSql, quoteName, raw, type Sql, sql } from "../../sql/sql.ts";
import type { Alarms } from "../alarms.ts";
import type { CsvLayout, CsvSource } from "../file-source.ts";
import { readValue } from "../read-value.ts";
import { PADDING } from "../spellings.ts";
import { MAX_ROW_LENGTH, type TextFile } from "../text-file.ts";
import { CsvRows } from "./csv-rows.ts";
import { looseCast, quickValue } from "./quick-value.ts";

/** Every cell is read as text and then typed. Nothing is left for DuckDB to guess. */
export function scanCsv(source: CsvSource, path: string, alarms: Alarms): Sql {
  const { layout, fields } = source;
  const types = layout.headings.map((_, at) => `c${at}: 'VARCHAR'`);
  const casts = fields.flatMap((field, at) => {
    const cast = looseCast(raw(`c${at}`), field);
    return cast ? sql`${cast} AS ${raw(`n${at}`)}` : [];
  });
  const values = fields.map((field, at) => {
    const text = raw(`cell.c${at}`);
    const quick = quickValue(text, raw(`cell.n${at}`), field);
    const value = readValue(text, field, alarms.misfit);
    return sql`${quick ? sql`coalesce(${quick}, ${value})` : value} AS ${quoteName(field.column.name)}`;
  });
  return sql`SELECT ${joinSql(values)} FROM (SELECT ${joinSql([raw("*"), ...casts])}
    FROM read_csv(${path}, columns = {${raw(types.join(", "))}}, ${dialectOf(source)},
      quote = '"', escape = '"', auto_detect = false, hive_partitioning = false, compression = 'none')
    WHERE ${isRow(source, alarms)}) AS cell`;
}

/** Drops blank rows, and watches the columns at the end that seemed to be empty. */
function isRow({ layout, fields, needsCopy, opensFilled }: CsvSource, alarms: Alarms): Sql {
  const cells = layout.headings.map((_, at) => raw(`c${at}`));
  const holdsAny = (some: Sql[]) => sql`trim(concat(${joinSql(some)}), ${PADDING}) <> ''`;
  const spare = cells.slice(fields.length);
  const watch = spare.length > 0 ? sql`WHEN ${holdsAny(spare)} THEN ${alarms.misfit}` : raw("");
  const opens = needsCopy ? raw("true") : sql`c0 >= '!' AND NOT prefix(c0, chr(160))`;
  return sql`CASE ${watch} WHEN ${opens} THEN true
    ELSE ${opensFilled ? alarms.opensEmpty : holdsAny(cells)} END`;
}

function dialectOf({ layout, needsCopy }: CsvSource): Sql {
  if (needsCopy) {
    return sql`delim = ',', header = false, allow_quoted_nulls = false, new_line = '\\n',
      parallel = false, max_line_size = ${MAX_ROW_LENGTH}, buffer_size = ${MAX_ROW_LENGTH * 2}`;
  }
  return sql`delim = ${layout.delimiter}, skip = ${layout.skippedLines},
    header = ${layout.hasHeader}, allow_quoted_nulls = ${layout.quotesAll}`;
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
