import type { Operation, OperationOf } from "../operation.ts";
import type { Relation } from "../relation.ts";
import type { Column } from "../table.ts";
import type { Cell } from "./cell.ts";
import { joinSql, raw, type Sql, sql } from "./sql.ts";

/** What the steps further on can see of a table. Nothing else is computed. */
export interface Demand {
  /** By place. Those that decide which rows go on come first. */
  columns: readonly number[];
  isOrdered: boolean;
  /** No row after so many is looked at. */
  first?: number;
  /** The query may end before the last row. A step that passes rows on as they come passes this on. */
  mayStop?: boolean;
}

export interface OrderKey {
  direction: `${"ASC" | "DESC"} NULLS ${"FIRST" | "LAST"}`;
  /** It is a `rowid`, so two such keys fit in one integer. */
  isRowId?: boolean;
}

/**
 * A `SELECT` of the demanded columns, as `c0`, `c1` and so on. With no `order` its rows come in
 * order. Else they come anyhow, and sorting by `o0`, `o1` and so on puts them in order with no tie.
 */
export interface Rows {
  select: Sql;
  order: readonly OrderKey[];
}

/** What a step asks of the compiler. */
export interface Planner {
  readonly mostSampled: number;
  rows(relation: Relation, demand: Demand): Rows;
  /** Some rows from the top of each file, for a relation that `isStream`. */
  sample(relation: Relation, columns: readonly number[], size: number): Sql;
  /** The same rows, with an `order` that a sort, a join or a group cannot disturb. */
  numbered(rows: Rows): Rows;
  /** Computes one value ahead of the query, to which it is then a constant. */
  constant(select: Sql): Sql;
  /** Computes a table before all else, and names it. `undefined` once a guess has proved wrong. */
  guess(plan: (planner: Planner) => Sql): Sql | undefined;
  /** The size of all the files that it is made of. */
  bytesOf(relation: Relation): number;
}

/** One operation of a chain. `input` is the first of its `inputs`. */
export interface Step<Op extends Operation["op"]> {
  operation: OperationOf<Op>;
  columns: readonly Column[];
  input: Relation;
  inputs: readonly Relation[];
}

export const ASCENDING: OrderKey = { direction: "ASC NULLS LAST" };

export function placesOf(cells: readonly Pick<Cell, "at">[], more: readonly number[] = []) {
  return [...new Set([...cells.map(({ at }) => at), ...more])].filter((at) => at >= 0);
}

export function keysOf({ order }: Pick<Rows, "order">, side?: string): Sql[] {
  return order.map((_, at) => raw(side ? `${side}.o${at}` : `o${at}`));
}

/** The list after `SELECT`. By default each column is passed on as it is. */
export function selectList(
  columns: readonly number[],
  keys: readonly Sql[] = [],
  valueAt = (at: number) => raw(`c${at}`),
): Sql {
  const list = [
    ...columns.map((at) => sql`${valueAt(at)} AS ${raw(`c${at}`)}`),
    ...keys.map((key, at) => sql`${key} AS ${raw(`o${at}`)}`),
  ];
  return list.length > 0 ? joinSql(list) : raw("NULL AS no_column");
}

/** The rows as they are to come, with no keys. `tail` is a `LIMIT`. */
export function inOrder(rows: Rows, columns: readonly number[], tail = raw("")): Rows {
  const keys = rows.order.map(({ direction }, at) => `o${at} ${direction}`);
  const orderBy = raw(keys.length > 0 ? ` ORDER BY ${keys.join(", ")}` : "");
  const select = sql`SELECT ${selectList(columns)} FROM (${rows.select})${orderBy}${tail}`;
  return { select, order: [] };
}

/** One value that sorts as all of these do. */
export function sortKey(values: readonly Sql[], order: readonly OrderKey[]): Sql {
  const pairs = values.map((value, at) => sql`${value}, ${raw(`'${order[at]?.direction}'`)}`);
  return sql`create_sort_key(${joinSql(pairs)})`;
}

/** One value that rises from each row to the next. */
export function positionOf(rows: Rows): Sql {
  return rows.order.length === 1 ? raw("o0") : sortKey(keysOf(rows), rows.order);
}

/** A count as digits: DuckDB plans a `LIMIT` well only when it can see the number. */
export function digits(count: number): Sql {
  return raw(String(BigInt(count)));
}
