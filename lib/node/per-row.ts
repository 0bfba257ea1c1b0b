import * as z from "zod";
import type { Json, JsonObject } from "../data/json.ts";
import { labelOf, withSqlNames } from "../tables/columns/column.ts";
import { type Column, isTable } from "../tables/table.ts";

const SQL_TYPES = { string: "VARCHAR", integer: "BIGINT", number: "DOUBLE", boolean: "BOOLEAN" };

/** The fields of a node's output that become columns, with their types. */
export type RowFields = Record<string, keyof typeof SQL_TYPES>;

/** The settings of a `perRow` node. They are read before any row is, and so take no templates. */
export const rowSettings = {
  runs: z.enum(["auto", "per_row", "once"]).default("auto").meta({
    advanced: true,
    template: "none",
    description: "Auto runs once a row for a table, and once for a list or anything else.",
  }),
  concurrency: z
    .int()
    .min(1)
    .max(64)
    .default(4)
    .meta({
      advanced: true,
      template: "none",
      when: { runs: ["auto", "per_row"] },
      description: "How many rows run at once.",
    }),
};

export function runsPerRow({ runs }: JsonObject, input: Json): boolean {
  return runs === "per_row" || (runs !== "once" && isTable(input));
}

/** The input's columns and then the node's own, which replace any of the same name. */
export function columnsAfterRows(input: readonly Column[], fields: RowFields): Column[] {
  return withSqlNames([
    ...input.filter((column) => !Object.hasOwn(fields, labelOf(column))),
    ...Object.entries(fields).map(([name, type]) => ({ name, type, sqlType: SQL_TYPES[type] })),
  ]);
}
