import { FileError } from "../../data/decode-file.ts";
import { suggest } from "../../data/near-miss.ts";
import { labelOf, SQL_TYPES } from "../columns/column.ts";
import type { Column, ColumnType } from "../table.ts";
import type { ReadOptions, StatedType } from "./file-source.ts";

export type ColumnName = Pick<Column, "name" | "key">;

/** Names that SQL can tell apart, whatever their case. One that is free is never changed. */
export function nameColumns(written: readonly string[]): ColumnName[] {
  const reserved = new Set(written.map((name) => name.toLowerCase()));
  const taken = new Set<string>();
  const keys = new Set<string>();
  return written.map((key, at) => {
    const base = key || `column${at + 1}`;
    const isFree = (name: string) =>
      !taken.has(name.toLowerCase()) && (name === key || !reserved.has(name.toLowerCase()));
    let name = base;
    for (let count = 2; !isFree(name); count++) name = `${base}_${count}`;
    taken.add(name.toLowerCase());
    const keepsKey = name !== key && key !== "" && !keys.has(key);
    keys.add(key);
    return keepsKey ? { name, key } : { name };
  });
}

export function columnOf(name: ColumnName, type: ColumnType): Column {
  return { ...name, type, sqlType: SQL_TYPES[type] };
}

export function statedType({ types = {} }: ReadOptions, name: string): StatedType | undefined {
  return Object.hasOwn(types, name) ? types[name] : undefined;
}

export function unknownInTypes(
  { types = {} }: ReadOptions,
  columns: readonly Column[],
): FileError | undefined {
  const names = columns.map(labelOf);
  const unknown = Object.keys(types).find((name) => !names.includes(name));
  if (unknown === undefined || names.length === 0) return undefined;
  return new FileError(
    `"types" names "${unknown}", which is not a column.${suggest(unknown, names)}`,
  );
}
