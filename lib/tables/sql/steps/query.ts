import { isUntyped } from "../../columns/column.ts";
import type { Relation } from "../../relation.ts";
import type { Column } from "../../table.ts";
import { type Demand, inOrder, type Planner, type Rows, type Step, selectList } from "../rows.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../sql.ts";
import { mayStopEarly } from "../written/may-stop-early.ts";
import { queryOver } from "../written/query.ts";

/** The order of a query's rows is the query's own affair. It gets its inputs in theirs. */
export function queryRows(
  { operation, columns, inputs }: Step<"sql">,
  demand: Demand,
  planner: Planner,
): Rows {
  const mayStop = demand.mayStop || mayStopEarly(operation.query);
  const query = queryOver(
    operation,
    inputs.map((input) => namedRows(input, planner, mayStop)),
  );
  const places = joinSql(columns.map((_, at) => raw(`c${at}`)));
  const select = sql`SELECT ${selectList(demand.columns)} FROM (${query}) AS result(${places})`;
  return { select, order: [] };
}

/** All of a table, in order, with the names of its columns. */
export function namedRows(relation: Relation, planner: Planner, mayStop = false): Sql {
  const { columns } = relation;
  const places = columns.map((_, at) => at);
  const rows = planner.rows(relation, { columns: places, isOrdered: true, mayStop });
  const { select } = inOrder(rows, places);
  if (columns.length === 0) return select;
  return sql`SELECT ${joinSql(places.map((at) => underItsName(columns, at)))} FROM (${select})`;
}

export function underItsName(columns: readonly Column[], at: number): Sql {
  const column = columns[at];
  const value = raw(!column || isUntyped(column) ? "NULL" : `c${at}`);
  return sql`${value} AS ${quoteName(column?.name ?? "")}`;
}
