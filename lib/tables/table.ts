import { isRecord } from "../data/json.ts";

/** What a column's values are in JSON. A date or a time is `string`. */
export type ColumnType = "string" | "integer" | "number" | "boolean" | "array" | "object";

export type Column = {
  name: string;
  type: ColumnType;
  /**
   * As DuckDB names it, such as `BIGINT` or `DATE`. Nested values from a list are `JSON`, and so is a
   * column with values of several kinds, whose `type` is `object`.
   */
  sqlType: string;
  /** What rows call it, where SQL cannot: names there ignore case, so `ID` beside `id` is `ID_2`. */
  key?: string;
};

/**
 * A table, as it travels between nodes. `$table` is a key to what its own run has recorded, so one
 * that comes from outside names nothing. The other fields are for people and templates.
 */
export type Table = {
  $table: string;
  columns: Column[];
  /** These two are known once the table has been written out. `path` is that of its NDJSON file. */
  rowCount?: number;
  path?: string;
};

/** By shape alone. Only the run can tell whether the table is its own. */
export function isTable(value: unknown): value is Table {
  return isRecord(value) && typeof value.$table === "string" && Array.isArray(value.columns);
}
