import { raw, type Sql, sql } from "../../sql/sql.ts";
import type { Field } from "../file-source.ts";
import { spellingOf } from "../spellings.ts";

/** The least integer of each length, up to the longest that is not kept as text. */
const LEAST_OF_LENGTH = raw(`[${Array.from({ length: 15 }, (_, zeros) => 10 ** zeros)}]`);

/** DuckDB's own cast of a numeric field, which takes too much: `007`, `+49`, `0x1F`, `1.5` as 2. */
export function looseCast(text: Sql, { column, mark }: Field): Sql | undefined {
  if (column.type !== "integer" && column.type !== "number") return undefined;
  const digits = mark === "," ? sql`replace(${text}, ',', '.')` : text;
  return sql`TRY_CAST(${digits} AS ${raw(column.sqlType)})`;
}

/**
 * The `WHEN`s that give a cell's value where it is plainly written, and leave the rest to `readValue`.
 * They vouch for `cast`, the cell's `looseCast`, since a pattern costs more than the cast itself.
 */
export function quickCases(text: Sql, cast: Sql, { column, mark = "." }: Field): Sql | undefined {
  switch (column.type) {
    case "boolean":
      return sql`WHEN ${text} = 'true' THEN true WHEN ${text} = 'false' THEN false`;
    case "integer":
      // Only its digits, hex, or the like of `1e2` spell an integer in so few characters.
      return sql`WHEN ${text} >= '1' AND ${cast} >= ${LEAST_OF_LENGTH}[strlen(${text})]
          AND ${cast} % 100 <> 0 THEN ${cast}
        WHEN CAST(${cast} AS VARCHAR) = ${text} AND strlen(${text}) <= 15 THEN ${cast}`;
    case "number": {
      const hasOwnMark = mark === "," ? sql`contains(${text}, ',')` : raw("true");
      const ungrouped = `${spellingOf("integer")}(?:[${mark}][0-9]{1,20})?`;
      // No code or id has a fraction.
      return sql`WHEN ${cast} <> trunc(${cast}) AND ${text} >= '1' AND strlen(${text}) <= 16
          AND ${hasOwnMark} THEN ${cast}
        WHEN regexp_full_match(${text}, ${ungrouped}) THEN ${cast}`;
    }
    default:
      return undefined;
  }
}
