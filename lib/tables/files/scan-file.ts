import type { Demand } from "../sql/rows.ts";
import { raw, type Sql } from "../sql/sql.ts";
import { alarmsOf } from "./alarms.ts";
import { scanCsv } from "./csv/scan-csv.ts";
import type { FileSource } from "./file-source.ts";
import { scanJson } from "./json/scan-json.ts";
import { literalPath } from "./literal-path.ts";
import { scanParquet } from "./parquet.ts";

/**
 * A `SELECT` of the file's columns, in its order. `source` is one that `openSource` gave. When a
 * query with it fails, ask `reviseSource`.
 */
export function scanFile(source: FileSource, demand?: Demand): Sql {
  const path = literalPath(source.file);
  if (source.format === "parquet") return scanParquet(source, path, source.options);
  // SQL has no table without a column.
  if (source.fields.length === 0) return raw("SELECT NULL AS _ WHERE false");
  const alarms = alarmsOf(source);
  return source.format === "csv"
    ? scanCsv(source, path, alarms, demand)
    : scanJson(source, path, alarms.misfit);
}
