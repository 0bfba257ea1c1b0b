import { columnIn, indexOfColumn, isJson, isNested, isUntyped } from "../columns/column.ts";
import type { Column } from "../table.ts";
import { raw, type Sql, sql } from "./sql.ts";

/** A column's value in a row. Inside a query columns go by place, so no name can clash with ours. */
export type Cell = { at: number; column: Column; value: Sql };

const NUMERIC_TEXT = raw(String.raw`'[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?'`);
const INTEGER_TEXT = raw(String.raw`'[-+]?\d{1,100}'`);
/** What JavaScript's `trim` takes off. */
const SPACE =
  "\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

/** `side` is the alias of its table, in a join. */
export function cellAt(columns: readonly Column[], at: number, side?: string): Cell {
  const column = columns[at] ?? columnIn([], "");
  const place = side ? `${side}.c${at}` : `c${at}`;
  return { at, column, value: raw(isUntyped(column) ? "CAST(NULL AS VARCHAR)" : place) };
}

export function cellNamed(columns: readonly Column[], label: string, side?: string): Cell {
  return cellAt(columns, indexOfColumn(columns, label), side);
}

/** The value in a type that `widen` chose, with nothing lost. */
export function convert(cell: Cell, to: Column): Sql {
  const { column, value } = cell;
  if (column.sqlType === to.sqlType) return value;
  if (isUntyped(column)) return sql`CAST(NULL AS ${raw(to.sqlType)})`;
  if (isJson(to)) return sql`to_json(${value})`;
  if (to.type === "string") return textOf(cell);
  const cast = sql`CAST(${value} AS ${raw(to.sqlType)})`;
  if (column.type !== "integer" || to.type === "integer") return cast;
  const message = sql`${value} || ${` in "${column.name}" would lose digits among fractions. Make the column text.`}`;
  return sql`CASE WHEN abs(${cast}) >= 9007199254740992 THEN error(${message}) ELSE ${cast} END`;
}

/** As `toText` has it. */
export function textOf({ column, value }: Cell): Sql {
  if (isJson(column)) return sql`json_extract_string(${value}, '$')`;
  if (isNested(column)) return sql`CAST(to_json(${value}) AS VARCHAR)`;
  if (column.type === "number") return numberToText(sql`CAST(${value} AS DOUBLE)`);
  if (column.sqlType.startsWith("TIMESTAMP")) return timestampToText(value);
  return column.sqlType === "VARCHAR" ? value : sql`CAST(${value} AS VARCHAR)`;
}

/** ISO 8601, as rows show it. */
export function timestampToText(value: Sql): Sql {
  return sql`replace(regexp_replace(CAST(${value} AS VARCHAR), '(\\d) (\\d)', '\\1T\\2'), '+00', 'Z')`;
}

/** DuckDB's JSON writes a number as JavaScript does, but for `-0.0`, `1.0` and `1e21`. */
export function numberToText(double: Sql): Sql {
  const json = sql`CAST(to_json(${double} + 0) AS VARCHAR)`;
  return sql`regexp_replace(regexp_replace(${json}, '[.]0$', ''), 'e([0-9])', 'e+\\1')`;
}

/** Text as `numberOf` reads it. `double` is null where it is no number. */
export function readNumber(text: Sql): { trimmed: Sql; isInteger: Sql; double: Sql } {
  const trimmed = sql`trim(${text}, ${SPACE})`;
  return {
    trimmed,
    isInteger: sql`regexp_full_match(${trimmed}, ${INTEGER_TEXT})`,
    double: sql`CASE WHEN regexp_full_match(${trimmed}, ${NUMERIC_TEXT}) THEN TRY_CAST(${trimmed} AS DOUBLE) END`,
  };
}
