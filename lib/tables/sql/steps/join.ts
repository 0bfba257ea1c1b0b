import { isJson, isNumeric, isUntyped } from "../../columns/column.ts";
import { joinLayout } from "../../columns/join-columns.ts";
import type { Relation } from "../../relation.ts";
import { type Cell, cellAt, cellNamed, convert, readNumber, textOf } from "../cell.ts";
import { isStream } from "../is-stream.ts";
import {
  ASCENDING,
  type Demand,
  digits,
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
const BYTES_A_ROW = 50;
const LEAST_BYTES_TO_WEIGH = 1e6;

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
    if (isOrdered) return planner.numbered(rows);
    return isStream(relation) ? weighed(rows, places, planner.bytesOf(relation)) : rows;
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
  const [leftId, rightId] = [spreadId(leftKeys), spreadId(rightKeys)];
  const on = leftId && rightId ? raw("l.id = r.id") : joinSql(matches, " AND ");
  const select = sql`SELECT ${selectList(columns, keys, valueAt)}
    FROM (SELECT *, TRUE AS is_there, ${leftId ?? null} AS id FROM (${leftRows.select})) AS l
    ${raw(JOINS[operation.join_type])} (SELECT *, ${rightId ?? null} AS id FROM (${rightRows.select})) AS r
    ON ${on}`;
  return { select, order };
}

/**
 * DuckDB holds the side with fewer rows in memory, but takes any CSV file that it has not sniffed
 * for 42 rows. A range that it counts in, and never reads, tells it better.
 */
function weighed(rows: Rows, places: readonly number[], bytes: number): Rows {
  if (bytes < LEAST_BYTES_TO_WEIGH) return rows;
  const nulls = selectList(places, [], () => raw("NULL"));
  const range = sql`range(${digits(Math.ceil(bytes / BYTES_A_ROW))})`;
  const select = sql`(${rows.select}) UNION ALL (SELECT ${nulls} FROM ${range} LIMIT (SELECT 0))`;
  return { select, order: [] };
}

/** DuckDB 1.5 finds ids by their place in an array only if they have a gap. Flipped bits make one. */
function spreadId([key, other]: readonly Cell[]): Sql | undefined {
  return key?.column.sqlType === "BIGINT" && !other ? raw(`xor(c${key.at}, 1365)`) : undefined;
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
