import { FlowError } from "../../errors.ts";
import { isNested, isNumeric } from "../columns/column.ts";
import { jsonForm } from "../engine/json-form.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../sql/sql.ts";
import type { Column } from "../table.ts";
import type { FileFormat, WriteOptions } from "./file-source.ts";

const OPENS_FORMULA = "^[-=+@\t\r]";
const NEGATIVE_NUMBER = "-[0-9]+([.,][0-9]+)?";

const COPY_OPTIONS: Record<FileFormat, string> = {
  csv: "FORMAT csv, DELIMITER ','",
  tsv: "FORMAT csv, DELIMITER '\t'",
  json: "FORMAT json, ARRAY true",
  ndjson: "FORMAT json",
  parquet: "FORMAT parquet",
};

/** The `COPY` that writes a table to `file`. */
export function copyTo(
  file: string,
  { query, columns }: { query: Sql; columns: readonly Column[] },
  { format, escapeFormulas = true }: WriteOptions & { format: FileFormat },
): Sql {
  const isSheet = format === "csv" || format === "tsv";
  const values = columns.map((column) => {
    const value = format === "parquet" ? forParquet(column) : forText(column, isSheet);
    if (!isSheet || !escapeFormulas) return sql`${value} AS ${quoteName(column.name)}`;
    const heading = column.name.replace(new RegExp(OPENS_FORMULA), "'$&");
    const isText = !isNumeric(column);
    return sql`${isText ? asPlainText(value) : value} AS ${quoteName(heading)}`;
  });

  if (values.length === 0 && format === "parquet") {
    throw new FlowError("INVALID_INPUT", "A Parquet file needs a column, and this table has none.");
  }
  const rows =
    values.length > 0
      ? sql`SELECT ${joinSql(values)} FROM (${query})`
      : raw("SELECT NULL WHERE false");
  const header = isSheet ? `, HEADER ${values.length > 0}` : "";
  return sql`COPY (${rows}) TO ${file} (${raw(COPY_OPTIONS[format] + header)})`;
}

/** A spreadsheet shows a cell that opens with an apostrophe as text. */
function asPlainText(value: Sql): Sql {
  const text = sql`CAST(${value} AS VARCHAR)`;
  return sql`CASE WHEN regexp_matches(${text}, ${OPENS_FORMULA})
    AND NOT regexp_full_match(${text}, ${NEGATIVE_NUMBER}) THEN '''' || ${text} ELSE ${text} END`;
}

/** A cell holds the text of what JSON would, so a nested value is JSON and a time is ISO 8601. */
function forText(column: Column, isSheet: boolean): Sql {
  const value = quoteName(column.name);
  const form = isSheet && isNumeric(column) ? value : jsonForm(value, column.sqlType);
  if (column.sqlType === "DOUBLE") {
    // DuckDB would write 12 as 12.0.
    const as = (number: Sql) =>
      isSheet ? sql`CAST(${number} AS VARCHAR)` : sql`to_json(${number})`;
    return sql`CASE WHEN ${value} = trunc(${value}) AND abs(${value}) < 1e15
      THEN ${as(sql`CAST(${value} AS BIGINT)`)} ELSE ${as(form)} END`;
  }
  return isSheet && isNested(column) ? sql`(to_json(${form}) ->> '$')` : form;
}

/** Parquet has no 128-bit integer, such as a sum is, and DuckDB would round it to a double. */
function forParquet({ name, sqlType }: Column): Sql {
  const value = quoteName(name);
  return sqlType.endsWith("HUGEINT") ? sql`CAST(${value} AS DECIMAL(38, 0))` : value;
}
