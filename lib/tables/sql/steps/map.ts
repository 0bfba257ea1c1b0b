import { mapLayout } from "../../columns/map-columns.ts";
import type { Column } from "../../table.ts";
import {
  type Demand,
  inOrder,
  keysOf,
  type Planner,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { joinSql, quoteName, type Sql, sql } from "../sql.ts";
import { expressionToSql, traitsOf, wordsIn } from "../written/expression.ts";
import { underItsName } from "./query.ts";

export function mapRows(
  { operation, input, columns }: Step<"map">,
  demand: Demand,
  planner: Planner,
): Rows {
  if (columns.length === 0) return planner.rows(input, demand);
  const layout = mapLayout(operation, input.columns);
  const words = wordsIn(operation.fields);
  const passed = demand.columns.filter((at) => layout[at]?.field === undefined);
  const places = input.columns.flatMap(({ name }, at) =>
    passed.includes(at) || words.has(name.toLowerCase()) ? [at] : [],
  );

  const { seesOrder, losesOrder } = traitsOf(operation.fields);
  let rows = seesOrder
    ? inOrder(
        planner.rows(input, { columns: places, isOrdered: true, mayStop: demand.mayStop }),
        places,
      )
    : planner.rows(input, { ...demand, columns: places });
  if (losesOrder && demand.isOrdered) rows = planner.numbered(rows);

  // The expressions see the input by its names. Each is an alias too, for the fields after it.
  const prefix = freePrefix([...input.columns, ...layout.map(({ column }) => column)]);
  const nameAt = (at: number) => quoteName(layout[at]?.column.name ?? "");
  const keys = keysOf(rows).map((key, at) => ({ key, name: quoteName(`${prefix}${at}`) }));
  // With a column of ours beside it, an aggregate is always refused, and never folds the rows.
  const marker = quoteName(`${prefix}row`);
  const given: Sql[] = [
    ...places.map((at) => underItsName(input.columns, at)),
    ...keys.map(({ key, name }) => sql`${key} AS ${name}`),
    sql`TRUE AS ${marker}`,
  ];
  const computed: Sql[] = [
    ...Object.entries(operation.fields).map(([name, text]) => {
      const at = layout.findIndex(({ field }) => field === name);
      return sql`(${expressionToSql(text)}) AS ${nameAt(at)}`;
    }),
    ...passed.map((at) => sql`${quoteName(input.columns[at]?.name ?? "")} AS ${nameAt(at)}`),
    ...keys.map(({ name }) => name),
    marker,
  ];
  const list = selectList(
    demand.columns,
    keys.map(({ name }) => name),
    nameAt,
  );
  const named = sql`SELECT ${joinSql(given)} FROM (${rows.select})`;
  const select = sql`SELECT ${list} FROM (SELECT ${joinSql(computed)} FROM (${named}))`;
  return { select, order: rows.order };
}

function freePrefix(columns: readonly Column[]): string {
  let prefix = "_o";
  while (columns.some(({ name }) => name.toLowerCase().startsWith(prefix))) prefix = `_${prefix}`;
  return prefix;
}
