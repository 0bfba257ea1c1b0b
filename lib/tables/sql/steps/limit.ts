import { type Demand, digits, inOrder, type Planner, type Rows, type Step } from "../rows.ts";
import { sql } from "../sql.ts";

export function limitRows(
  { operation: { count, offset }, input }: Step<"limit">,
  { columns, first = count }: Demand,
  planner: Planner,
): Rows {
  const wanted = Math.min(count, first);
  const rows = planner.rows(input, {
    columns,
    isOrdered: true,
    first: offset + wanted,
    mayStop: true,
  });
  return inOrder(rows, columns, sql` LIMIT ${digits(wanted)} OFFSET ${digits(offset)}`);
}
