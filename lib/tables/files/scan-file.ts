import { raw, type Sql, sql } from "../sql/sql.ts";
import { scanCsv } from "./csv/scan-csv.ts";
import type { FileSource } from "./file-source.ts";
import { scanJson } from "./json/scan-json.ts";
import { literalPath } from "./literal-path.ts";
import { scanParquet } from "./parquet.ts";

/**
 * A `SELECT` of the file's columns, in its order. `source` is one that `openSource` gave. When a
 * query with it fails, ask `reviseSource`.
 */
export function scanFile(source: FileSource): Sql {
  const path = literalPath(source.file);
  if (source.format === "parquet") return scanParquet(source, path, source.options);
  // SQL has no table without a column.
  if (source.fields.length === 0) return raw("SELECT NULL AS _ WHERE false");
  const surprise = sql`error(${surpriseIn(source)})`;
  return source.format === "csv"
    ? scanCsv(source, path, surprise)
    : scanJson(source, path, surprise);
}

/** How a scan fails at a value that its sample did not foresee. */
export function surpriseIn({ name }: FileSource): string {
  return `A value in ${name} does not fit its column.`;
}
