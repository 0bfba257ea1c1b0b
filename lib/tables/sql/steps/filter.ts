import { hasLongList } from "../conditions/is-in.ts";
import { cellsIn, conditionsToSql } from "../conditions/to-sql.ts";
import {
  type Demand,
  keysOf,
  type Planner,
  placesOf,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { sql } from "../sql.ts";

export function filterRows(
  { operation: { conditions, negate }, input }: Step<"filter">,
  { columns, isOrdered, mayStop }: Demand,
  planner: Planner,
): Rows {
  const tested = cellsIn(conditions, input.columns);
  const given = planner.rows(input, { columns: placesOf(tested, columns), isOrdered, mayStop });
  const rows = isOrdered && hasLongList(conditions) ? planner.numbered(given) : given;
  const test = conditionsToSql(conditions, input.columns);
  const where = negate ? sql`(${test}) IS NOT TRUE` : test;
  return {
    select: sql`SELECT ${selectList(columns, keysOf(rows))} FROM (${rows.select}) WHERE ${where}`,
    order: rows.order,
  };
}
