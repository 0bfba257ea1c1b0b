import { isJson, isNumeric, isUntyped } from "../../columns/column.ts";
import { joinLayout } from "../../columns/join-columns.ts";
import type { Relation } from "../../relation.ts";
import { type Cell, cellAt, cellNamed, convert, readNumber, textOf } from "../cell.ts";
import {
  ASCENDING,
  type Demand,
  keysOf,
  type OrderKey,
  type Planner,
  placesOf,
  type Rows,
  type Step,
  selectList,
} from "../rows.ts";
import { joinSql, raw, type Sql, sql } from "../sql.ts";

const JOINS = { inner: "JOIN", left: "LEFT JOIN", right: "RIGHT JOIN", full: "FULL JOIN" };
/** The left `rowid` in the high half and the right in the low. A row with no left comes last. */
const BOTH_ROW_IDS = raw("coalesce(l.o0, 2147483647) * 4294967296 + coalesce(r.o0, 0)");

export function joinRows(
  { operation, input: left, inputs: [, right = left] }: Step<"join">,
  { columns, isOrdered }: Demand,
  planner: Planner,
): Rows {
  const layout = joinLayout(operation, left.columns, right.columns);
  const leftKeys = operation.left_key.map((label) => cellNamed(left.columns, label, "l"));
  const rightKeys = operation.right_key.map((label) => cellNamed(right.columns, label, "r"));
  const rowsOf = (relation: Relation, keys: Cell[], side: "left" | "right") => {
    const passed = columns.map((at) => cellAt(relation.columns, layout[at]?.[side] ?? -1));
    const places = placesOf([...keys, ...passed].filter(({ column }) => !isUntyped(column)));
    const rows = planner.rows(relation, { columns: places, isOrdered });
    return isOrdered ? planner.numbered(rows) : rows;
  };
  const [leftRows, rightRows] = [rowsOf(left, leftKeys, "left"), rowsOf(right, rightKeys, "right")];

  const valueAt = (at: number) => {
    const joined = layout[at];
    if (!joined) return raw("NULL");
    const own = cellAt(left.columns, joined.left ?? -1, "l");
    const other = cellAt(right.columns, joined.right ?? -1, "r");
    if (joined.left === undefined) return other.value;
    if (joined.right === undefined) return own.value;
    return sql`coalesce(${convert(own, joined.column)}, ${convert(other, joined.column)})`;
  };
  const { keys, order } = isOrdered ? orderOf(leftRows, rightRows) : { keys: [], order: [] };
  const matches = leftKeys.map((key, at) => match(key, rightKeys[at] ?? key));
  const select = sql`SELECT ${selectList(columns, keys, valueAt)}
    FROM (SELECT *, TRUE AS is_there FROM (${leftRows.select})) AS l
    ${raw(JOINS[operation.join_type])} (${rightRows.select}) AS r ON ${joinSql(matches, " AND ")}`;
  return { select, order };
}

function orderOf(left: Rows, right: Rows): { keys: Sql[]; order: OrderKey[] } {
  const both = [...left.order, ...right.order];
  if (both.length === 2 && both.every(({ isRowId }) => isRowId)) {
    return { keys: [BOTH_ROW_IDS], order: [ASCENDING] };
  }
  const keys = [raw("l.is_there"), ...keysOf(left, "l"), ...keysOf(right, "r")];
  return { keys, order: [ASCENDING, ...both] };
}

function match(left: Cell, right: Cell): Sql {
  if (isUntyped(left.column) || isUntyped(right.column)) return raw("FALSE");
  return sql`${comparable(left, right)} = ${comparable(right, left)}`;
}

/** A key in a form that the other side's can equal. Numeric text meets a number as a number. */
function comparable(key: Cell, { column: other }: Cell): Sql {
  const { column, value } = key;
  if (isNumeric(column) || (column.sqlType === other.sqlType && !isJson(column))) return value;
  if (!isNumeric(other)) return textOf(key);
  const { trimmed, isInteger, double } = readNumber(textOf(key));
  if (other.type === "number") return double;
  return sql`CASE WHEN ${isInteger} THEN TRY_CAST(${trimmed} AS HUGEINT)
    WHEN ${double} = floor(${double}) THEN TRY_CAST(${double} AS HUGEINT) END`;
}
