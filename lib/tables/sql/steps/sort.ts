import type { Relation } from "../../relation.ts";
import { type Cell, cellNamed } from "../cell.ts";
import { isStream } from "../is-stream.ts";
import {
  type Demand,
  digits,
  keysOf,
  type OrderKey,
  type Planner,
  placesOf,
  type Rows,
  type Step,
  selectList,
  sortKey,
} from "../rows.ts";
import { type Sql, sql } from "../sql.ts";

const SAMPLE = { least: 20_000, most: 200_000, forEachWanted: 100 };

export function sortRows(
  { operation: { by, null_handling }, input }: Step<"sort">,
  demand: Demand,
  planner: Planner,
): Rows {
  if (!demand.isOrdered || by.length === 0) return planner.rows(input, demand);
  const cells = by.map(({ field }) => cellNamed(input.columns, field));
  const nulls = null_handling === "first" ? "FIRST" : "LAST";
  const order = by.map(
    ({ direction }): OrderKey => ({
      direction: `${direction === "desc" ? "DESC" : "ASC"} NULLS ${nulls}`,
    }),
  );

  const canTie = !isUniqueBy(input, cells);
  let rows = planner.rows(input, { columns: placesOf(cells, demand.columns), isOrdered: canTie });
  const { first = 0 } = demand;
  if (first > 0 && first < SAMPLE.most / 2 && isStream(input)) {
    const test = canBeAmongFirst(first, { input, cells, order }, planner);
    rows = { select: sql`SELECT * FROM (${rows.select}) WHERE ${test}`, order: [] };
  }
  if (canTie) rows = planner.numbered(rows);

  const keys = [...cells.map(({ value }) => value), ...keysOf(rows)];
  return {
    select: sql`SELECT ${selectList(demand.columns, keys)} FROM (${rows.select})`,
    order: [...order, ...rows.order],
  };
}

/** A row that sorts after so many rows of a sample is not among the first, and need not be staged. */
function canBeAmongFirst(
  first: number,
  { input, cells, order }: { input: Relation; cells: Cell[]; order: OrderKey[] },
  planner: Planner,
): Sql {
  const key = sortKey(
    cells.map(({ value }) => value),
    order,
  );
  const size = Math.min(SAMPLE.most, Math.max(SAMPLE.least, first * SAMPLE.forEachWanted));
  const sample = planner.sample(input, placesOf(cells), size);
  const cutoff = planner.constant(
    sql`SELECT ${key} FROM (${sample}) ORDER BY 1 LIMIT 1 OFFSET ${digits(first - 1)}`,
  );
  return sql`${cutoff} IS NULL OR ${key} <= ${cutoff}`;
}

/** Groups that are sorted by all of their keys cannot tie. Those keys are their first columns. */
function isUniqueBy(input: Relation, cells: readonly Cell[]): boolean {
  if (input.kind !== "derived" || input.operation.op !== "group") return false;
  const { by } = input.operation;
  return by.length > 0 && by.every((_, key) => cells.some(({ at }) => at === key));
}
