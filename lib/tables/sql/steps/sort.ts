import { isMixed } from "../../columns/column.ts";
import type { Relation } from "../../relation.ts";
import { type Cell, cellNamed, textOf } from "../cell.ts";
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

type Term = OrderKey & { value: Sql };

const SAMPLE = { least: 20_000, most: 200_000, forEachWanted: 100 };

export function sortRows(
  { operation: { by, null_handling }, input }: Step<"sort">,
  demand: Demand,
  planner: Planner,
): Rows {
  if (!demand.isOrdered || by.length === 0) return planner.rows(input, demand);
  const cells = by.map(({ field }) => cellNamed(input.columns, field));
  const nulls = null_handling === "first" ? "FIRST" : "LAST";
  const terms = cells.flatMap((cell, at) => {
    const way = by[at]?.direction === "desc" ? "DESC" : "ASC";
    return sortValuesOf(cell).map((value): Term => ({ value, direction: `${way} NULLS ${nulls}` }));
  });

  const canTie = !isUniqueBy(input, cells);
  const { first = 0 } = demand;
  const hasCutoff = first > 0 && first < SAMPLE.most / 2 && isStream(input);
  const columns = placesOf(cells, demand.columns);
  let rows = planner.rows(input, { columns, isOrdered: canTie });
  if (hasCutoff) {
    const test = canBeAmongFirst(first, { input, cells, terms }, planner);
    rows = { select: sql`SELECT * FROM (${rows.select}) WHERE ${test}`, order: [] };
  }
  if (canTie) rows = planner.numbered(rows);

  const keys = [...terms.map(({ value }) => value), ...keysOf(rows)];
  return {
    select: sql`SELECT ${selectList(demand.columns, keys)} FROM (${rows.select})`,
    order: [...terms, ...rows.order],
  };
}

/** Among values of several kinds, numbers come first and by size, and the rest go by their text. */
function sortValuesOf(cell: Cell): Sql[] {
  const { column, value } = cell;
  if (!isMixed(column)) return [plainlyOrdered(cell)];
  const size = sql`CASE WHEN json_type(${value}) IN ('UBIGINT', 'BIGINT', 'DOUBLE')
    THEN CAST(${value} AS DOUBLE) WHEN ${value} IS NOT NULL THEN CAST('Infinity' AS DOUBLE) END`;
  return [size, textOf(cell), value];
}

/** `ORDER BY` has rules of its own for these types, and `sortKey`, which must agree with it, has not. */
function plainlyOrdered({ column: { sqlType }, value }: Cell): Sql {
  if (sqlType === "INTERVAL") return sql`normalized_interval(${value})`;
  if (sqlType === "TIME WITH TIME ZONE") return sql`timetz_byte_comparable(${value})`;
  return sqlType === "VARCHAR" ? sql`(${value} COLLATE C)` : value;
}

/** A row that sorts after so many rows of a sample is not among the first, and need not be staged. */
function canBeAmongFirst(
  first: number,
  { input, cells, terms }: { input: Relation; cells: Cell[]; terms: Term[] },
  planner: Planner,
): Sql {
  const values = terms.map(({ value }) => value);
  const key = sortKey(values, terms);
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
