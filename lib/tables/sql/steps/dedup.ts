import { cellAt, cellNamed } from "../cell.ts";
import {
  type Demand,
  keysOf,
  type Planner,
  placesOf,
  positionOf,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { joinSql, raw, sql } from "../sql.ts";

export function dedupRows(
  { operation: { key, keep }, input }: Step<"dedup">,
  { columns, isOrdered }: Demand,
  planner: Planner,
): Rows {
  const cells =
    key.length > 0
      ? key.map((label) => cellNamed(input.columns, label))
      : input.columns.map((_, at) => cellAt(input.columns, at));
  const rows = planner.numbered(
    planner.rows(input, { columns: placesOf(cells, columns), isOrdered: true }),
  );
  const position = positionOf(rows);
  const direction = raw(keep === "first" ? "ASC" : "DESC");
  const twins = cells.length > 0 ? joinSql(cells.map(({ value }) => value)) : raw("NULL");
  const rank = sql`row_number() OVER (PARTITION BY ${twins} ORDER BY ${position} ${direction})`;
  const order = isOrdered ? rows.order : [];
  const list = selectList(columns, keysOf({ order }));
  return { select: sql`SELECT ${list} FROM (${rows.select}) QUALIFY ${rank} = 1`, order };
}
