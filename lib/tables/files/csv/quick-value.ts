import { raw, type Sql, sql } from "../../sql/sql.ts";
import type { Field } from "../file-source.ts";
import { spellingOf } from "../spellings.ts";

/** The least integer of each length, up to the longest that is not kept as text. */
const LEAST_OF_LENGTH = raw(`[${Array.from({ length: 15 }, (_, zeros) => 10 ** zeros)}]`);

/**
 * A cell's value where it is plainly written, and otherwise null, which leaves it to `readValue`.
 * A pattern would cost more than the cast itself. `integer` is DuckDB's lenient cast of `text`.
 */
export function quickValue(text: Sql, integer: Sql, { column, mark }: Field): Sql | undefined {
  if (column.type === "boolean") {
    return sql`CASE ${text} WHEN 'true' THEN true WHEN 'false' THEN false END`;
  }
  if (column.type === "integer") {
    // With as many digits as the text has characters, it can only be that, or hex, or as in `1e2`.
    return sql`CASE WHEN ${text} >= '1' AND ${integer} >= ${LEAST_OF_LENGTH}[strlen(${text})]
      AND ${integer} % 100 <> 0 THEN ${integer} WHEN ${text} = '0' THEN 0
      WHEN CAST(${integer} AS VARCHAR) = ${text} AND strlen(${text}) <= 15 THEN ${integer} END`;
  }
  if (column.type !== "number") return undefined;
  const [point, digits] = mark === "," ? [",", sql`replace(${text}, ',', '.')`] : [".", text];
  const number = sql`TRY_CAST(${digits} AS DOUBLE)`;
  const ungrouped = `${spellingOf("integer")}(?:[${point}][0-9]{1,20})?`;
  return sql`CASE WHEN (${text} >= '1' OR prefix(${text}, ${`0${point}`})) AND strlen(${text}) <= 16
      AND contains(${text}, ${point}) AND NOT suffix(${text}, ${point}) THEN ${number}
    WHEN regexp_full_match(${text}, ${ungrouped}) THEN ${number} END`;
}
