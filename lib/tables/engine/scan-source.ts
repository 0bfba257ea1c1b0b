import { statSync } from "node:fs";
import { isUntyped } from "../columns/column.ts";
import { literalPath } from "../files/literal-path.ts";
import { scanFile } from "../files/scan-file.ts";
import type { Scan, Stored } from "../sql/compile.ts";
import { digits } from "../sql/rows.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../sql/sql.ts";
import type { Column } from "../table.ts";

/** The JSON reader would round the one and escape the other twice, so they are read as text. */
const CAST_FROM_TEXT = /("(?:[^"]|"")*")|\b(?:DECIMAL\(\d+, ?\d+\)|BLOB)(?=[,)[]|$)/g;

export const scanSource: Scan = (relation, demand) => {
  if (relation.kind === "file") return scanFile(relation.source, demand);
  const { columns, file, rowCount } = relation;
  if (columns.length === 0) return sql`SELECT NULL AS no_column FROM range(${digits(rowCount)})`;
  const types = columns.map((column) => sql`${quoteName(column.name)}: ${typeInFile(column)}`);
  return sql`SELECT ${joinSql(columns.map(exactValue))} FROM read_json(${literalPath(file)},
    format = 'newline_delimited', records = true, hive_partitioning = false, columns = {${joinSql(types)}})`;
};

/** A file that has gone is left for its scan to report. */
export function bytesOf(relation: Stored): number {
  const { file } = relation.kind === "file" ? relation.source : relation;
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

function typeInFile(column: Column): string {
  if (isUntyped(column)) return "VARCHAR";
  return column.sqlType.replace(CAST_FROM_TEXT, (_, quoted) => quoted ?? "VARCHAR");
}

function exactValue(column: Column): Sql {
  const name = quoteName(column.name);
  if (isUntyped(column)) return sql`NULL AS ${name}`;
  const isExact = typeInFile(column) === column.sqlType;
  return isExact ? name : sql`CAST(${name} AS ${raw(column.sqlType)}) AS ${name}`;
}
