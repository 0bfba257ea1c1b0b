import { type Json, ownField } from "../../lib/data/json.ts";
import { isMixed, isUntyped } from "../../lib/tables/columns/column.ts";
import { type Column, isTable, type Table } from "../../lib/tables/table.ts";

/** A value that can be drawn as a table. Data from outside may have the key and nothing else right. */
export function isWholeHandle(value: unknown): value is Table {
  if (!isTable(value)) return false;
  const isColumn = (each: Json) =>
    ["name", "type", "sqlType"].every((key) => typeof ownField(each, key) === "string");
  return value.columns.every(isColumn) && ["number", "undefined"].includes(typeof value.rowCount);
}

/** What a header or a list of suggestions calls a column's type. In JSON, a date is just text. */
export function typeNameOf(column: Column): string {
  const { type, sqlType } = column;
  if (isUntyped(column)) return "unknown";
  if (isMixed(column)) return "JSON";
  return /^(DATE|TIMESTAMP|TIME)/.exec(sqlType)?.[0].toLowerCase() ?? type;
}
