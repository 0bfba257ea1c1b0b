import { joinSql, quoteName, raw, type Sql, sql } from "../../sql/sql.ts";
import type { CsvLayout, CsvSource } from "../file-source.ts";
import { readValue } from "../read-value.ts";
import { PADDING } from "../spellings.ts";
import { MAX_ROW_LENGTH, type TextFile } from "../text-file.ts";
import { CsvRows } from "./csv-rows.ts";

/** Every cell is read as text and then typed by `readValue`. Nothing is left for DuckDB to guess. */
export function scanCsv(source: CsvSource, path: string, surprise: Sql): Sql {
  const { layout, fields } = source;
  const cells = layout.headings.map((_, at) => raw(`cell.c${at}`));
  const values = fields.map(
    (field, at) =>
      sql`${readValue(raw(`cell.c${at}`), field, surprise)} AS ${quoteName(field.column.name)}`,
  );
  const holdsAny = (some: Sql[]) => sql`trim(concat(${joinSql(some)}), ${PADDING}) <> ''`;
  const spare = cells.slice(fields.length);
  const spareGuard = spare.length > 0 ? sql`WHEN ${holdsAny(spare)} THEN ${surprise}` : raw("");
  const types = raw(cells.map((_, at) => `c${at}: 'VARCHAR'`).join(", "));

  // The test of the first cell spares nearly every row the slow one.
  return sql`SELECT ${joinSql(values)}
    FROM read_csv(${path}, columns = {${types}}, ${dialectOf(source)}, quote = '"', escape = '"',
      auto_detect = false, hive_partitioning = false, compression = 'none') AS cell
    WHERE CASE ${spareGuard} WHEN ascii(cell.c0) BETWEEN 33 AND 159 THEN true
      ELSE ${holdsAny(cells)} END`;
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
