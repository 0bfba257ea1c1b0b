import { cellNamed } from "../cell.ts";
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

export function selectRows(
  { operation: { fields }, input }: Step<"select">,
  demand: Demand,
  planner: Planner,
): Rows {
  const sourceOf = (at: number) => cellNamed(input.columns, fields[at] ?? "");
  const rows = planner.rows(input, { ...demand, columns: placesOf(demand.columns.map(sourceOf)) });
  const list = selectList(demand.columns, keysOf(rows), (at) => sourceOf(at).value);
  return { select: sql`SELECT ${list} FROM (${rows.select})`, order: rows.order };
}
