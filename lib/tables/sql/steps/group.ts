import { isUntyped } from "../../columns/column.ts";
import { ALL_ROWS } from "../../columns/group-columns.ts";
import type { Aggregation } from "../../operation.ts";
import { type Cell, cellNamed, textOf } from "../cell.ts";
import {
  ASCENDING,
  type Demand,
  type Planner,
  placesOf,
  positionOf,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { joinSql, raw, type Sql, sql } from "../sql.ts";
import { placeAmongFirstGroups } from "./first-groups.ts";

const IN_ROW_ORDER: readonly Aggregation["op"][] = ["first", "last", "collect", "join"];

export function groupRows(step: Step<"group">, demand: Demand, planner: Planner): Rows {
  const { input, operation } = step;
  const { by, aggregations } = operation;
  const cellOf = (label: string) => cellNamed(input.columns, label);
  const keys = by.map(cellOf);
  const all = Object.values(aggregations);
  const wanted = all.filter((_, at) => demand.columns.includes(by.length + at));
  const fields = wanted.filter(({ field }) => field !== ALL_ROWS).map(({ field }) => cellOf(field));

  const ordersGroups = demand.isOrdered && by.length > 0;
  const needsRowOrder = wanted.some(({ op }) => IN_ROW_ORDER.includes(op));
  const guessed = ordersGroups && !needsRowOrder && placeAmongFirstGroups(input, keys, planner);
  if (guessed) {
    const columns = [...new Set([...by.keys(), ...demand.columns])];
    const found = groupRows(step, { columns, isOrdered: false }, planner);
    const list = selectList(demand.columns, [guessed.place]);
    const select = sql`SELECT ${list} FROM (${found.select}) AS found ${guessed.join}`;
    return { select, order: [ASCENDING] };
  }

  const isOrdered = ordersGroups || needsRowOrder;
  const given = planner.rows(input, { columns: placesOf([...keys, ...fields]), isOrdered });
  const rows = isOrdered ? planner.numbered(given) : given;
  const position = positionOf(rows);

  const list = selectList(demand.columns, ordersGroups ? [sql`min(${position})`] : [], (at) => {
    const aggregation = all[at - by.length];
    if (!aggregation) return cellOf(by[at] ?? "").value;
    return aggregate(aggregation, cellOf(aggregation.field), position);
  });
  const groups = by.length > 0 ? joinSql(keys.map(({ value }) => value)) : raw("()");
  return {
    select: sql`SELECT ${list} FROM (${rows.select}) GROUP BY ${groups}`,
    order: ordersGroups ? [ASCENDING] : [],
  };
}

function aggregate({ op, field, separator = ", " }: Aggregation, cell: Cell, position: Sql): Sql {
  const { value } = cell;
  const number = isUntyped(cell.column) ? raw("CAST(NULL AS DOUBLE)") : value;
  switch (op) {
    case "count":
      return field === ALL_ROWS ? sql`count(*)` : sql`count(${value})`;
    case "count_unique":
      return sql`count(DISTINCT ${value})`;
    case "sum":
      return sql`sum(${number})`;
    case "avg":
      return sql`avg(${number})`;
    case "min":
      return sql`min(${value})`;
    case "max":
      return sql`max(${value})`;
    case "first":
      return sql`arg_min_null(${value}, ${position})`;
    case "last":
      return sql`arg_max_null(${value}, ${position})`;
    case "collect":
      return sql`coalesce(list(${value} ORDER BY ${position}), [])`;
    case "join":
      return sql`string_agg(${textOf(cell)}, ${separator} ORDER BY ${position})`;
  }
}
