import type { Column } from "../table.ts";

/** How DuckDB holds a column whose type was found from its values. */
export const SQL_TYPES: Record<Column["type"], string> = {
  string: "VARCHAR",
  integer: "BIGINT",
  number: "DOUBLE",
  boolean: "BOOLEAN",
  array: "JSON",
  object: "JSON",
};

const NO_TYPE = '"NULL"';

/** What a flow and the rows call a column. */
export function labelOf({ key, name }: Pick<Column, "name" | "key">): string {
  return key ?? name;
}

/** -1 when there is none. */
export function indexOfColumn(columns: readonly Column[], label: string): number {
  const exact = columns.findIndex((column) => labelOf(column) === label);
  return exact >= 0 ? exact : columns.findIndex(({ name }) => name === label);
}

/** An empty list has no columns, so any that is asked of it stands as one of nulls. */
export function columnIn(columns: readonly Column[], label: string): Column {
  const found = columns[indexOfColumn(columns, label)];
  return found ?? { name: label, type: "string", sqlType: NO_TYPE };
}

/** A column of nulls alone, which fits wherever a type is asked for. */
export function isUntyped({ sqlType }: Column): boolean {
  return sqlType === NO_TYPE;
}

/** For a column whose type only a run can tell. */
export function untyped(column: Column): Column {
  return { ...column, type: "string", sqlType: NO_TYPE };
}

/** Its values are JSON text, each of a kind of its own. */
export function isJson({ sqlType }: Column): boolean {
  return sqlType === "JSON";
}

/** Declared as objects, which is also how a column of values of several kinds is. */
export function isMixed(column: Column): boolean {
  return isJson(column) && column.type === "object";
}

export function isNumeric({ type }: Column): boolean {
  return type === "integer" || type === "number";
}

export function isNested({ type }: Column): boolean {
  return type === "array" || type === "object";
}

export function relabel({ type, sqlType }: Column, label: string): Column {
  return { name: label, type, sqlType };
}

/** Gives each column a name that SQL can tell from the others, and keeps its label. */
export function withSqlNames(columns: readonly Column[]): Column[] {
  const labels = new Set(columns.map((column) => labelOf(column).toLowerCase()));
  const taken = new Set([""]);
  return columns.map((column) => {
    const label = labelOf(column);
    let name = label;
    const isFree = (lowered: string) =>
      !taken.has(lowered) && (name === label || !labels.has(lowered));
    for (let count = 2; !isFree(name.toLowerCase()); count++) name = `${label}_${count}`;
    taken.add(name.toLowerCase());
    return name === label ? relabel(column, name) : { ...relabel(column, name), key: label };
  });
}

/** The first column, with the narrowest type that holds the values of both. */
export function widen(first: Column, second: Column): Column {
  const as = (type: Column["type"], sqlType: string) => ({ ...first, type, sqlType });
  if (isUntyped(first)) return as(second.type, second.sqlType);
  if (isUntyped(second) || (first.sqlType === second.sqlType && first.type === second.type)) {
    return first;
  }
  if (isNested(first) || isNested(second)) {
    return as(first.type === second.type ? first.type : "object", "JSON");
  }
  if (first.type === "integer" && second.type === "integer") {
    const isHuge = [first, second].some(({ sqlType }) => /HUGEINT|UBIGINT/.test(sqlType));
    return as("integer", isHuge ? "HUGEINT" : "BIGINT");
  }
  return isNumeric(first) && isNumeric(second) ? as("number", "DOUBLE") : as("string", "VARCHAR");
}
