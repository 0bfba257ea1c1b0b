import { columnIn, labelOf } from "../../columns/column.ts";
import { cellAt, convert } from "../cell.ts";
import { isStream } from "../is-stream.ts";
import {
  type Demand,
  inOrder,
  type Planner,
  placesOf,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { joinSql, sql } from "../sql.ts";

export function concatRows(
  { columns, inputs }: Step<"concat">,
  demand: Demand,
  planner: Planner,
): Rows {
  if (inputs.length === 0) return { select: sql`SELECT ${selectList([])} LIMIT 0`, order: [] };
  const columnAt = (at: number) => columns[at] ?? columnIn([], "");
  const selects = inputs.map((input) => {
    const labels = input.columns.map(labelOf);
    const sourceOf = (at: number) => cellAt(input.columns, labels.indexOf(labelOf(columnAt(at))));
    const places = placesOf(demand.columns.map(sourceOf));
    let rows = planner.rows(input, { ...demand, columns: places });
    // One branch that DuckDB is free to reorder would free the whole union.
    if (demand.isOrdered && !isStream(input)) rows = planner.numbered(inOrder(rows, places));
    const list = selectList(demand.columns, [], (at) => convert(sourceOf(at), columnAt(at)));
    return sql`SELECT ${list} FROM (${rows.select})`;
  });
  return { select: joinSql(selects, " UNION ALL "), order: [] };
}
