import type { Column, ColumnType } from "../table.ts";

const KINDS: [RegExp, ColumnType][] = [
  [/\]$/, "array"],
  [/^(STRUCT|MAP|UNION|JSON|VARIANT)\b/, "object"],
  [/^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|BIGNUM)$/, "integer"],
  [/^(FLOAT|DOUBLE|DECIMAL)\b/, "number"],
  [/^BOOLEAN$/, "boolean"],
];

export function columnOf(name: string, sqlType: string): Column {
  return { name, type: KINDS.find(([pattern]) => pattern.test(sqlType))?.[1] ?? "string", sqlType };
}
