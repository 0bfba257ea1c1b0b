import type { Aggregation, OperationOf } from "../operation.ts";
import type { Column } from "../table.ts";
import { isNested, isNumeric, isUntyped, relabel } from "./column.ts";
import { type ColumnCheck, whatItHolds } from "./column-check.ts";

/** The `field` of a count of rows. */
export const ALL_ROWS = "*";

const COUNT = { type: "integer", sqlType: "BIGINT" } as const;
const FRACTION = { type: "number", sqlType: "DOUBLE" } as const;

export function groupColumns(
  { by, aggregations }: OperationOf<"group">,
  input: readonly Column[],
  check: ColumnCheck,
): Column[] {
  const keys = check.findAll(input, by, "by");
  const results = Object.entries(aggregations).map(([name, { op, field }]): Column => {
    const setting = `aggregations.${name}.field`;
    if (field === ALL_ROWS) {
      if (op !== "count") check.fault(setting, `Name the column that "${op}" is to work on.`);
      return { name, ...COUNT };
    }
    const column = check.find(input, field, setting);
    const mismatch = mismatchOf(op, column);
    if (mismatch) check.fault(setting, `${whatItHolds(column)}, and "${op}" ${mismatch}`);
    return relabel({ name, ...resultOf(op, column) }, name);
  });
  const columns = [...keys, ...results];
  if (columns.length === 0) check.fault("by", 'Give "by", "aggregations" or both.');
  check.refuseTwins(columns, "aggregations", "Give each a name of its own.");
  return columns;
}

function mismatchOf(op: Aggregation["op"], column: Column): string | undefined {
  if (isUntyped(column)) return undefined;
  if ((op === "sum" || op === "avg") && !isNumeric(column)) {
    return 'needs numbers. Set its type in the "types" of file.read, or convert it with data.map.';
  }
  return (op === "min" || op === "max") && isNested(column) ? "needs numbers or text." : undefined;
}

function resultOf(op: Aggregation["op"], column: Column): Pick<Column, "type" | "sqlType"> {
  switch (op) {
    case "count":
    case "count_unique":
      return COUNT;
    case "avg":
      return FRACTION;
    case "sum": {
      if (column.type === "integer") return { type: "integer", sqlType: "HUGEINT" };
      const [, scale] = /^DECIMAL\(\d+,\s*(\d+)\)$/.exec(column.sqlType) ?? [];
      return scale ? { type: "number", sqlType: `DECIMAL(38,${scale})` } : FRACTION;
    }
    case "collect":
      return { type: "array", sqlType: `${isUntyped(column) ? "VARCHAR" : column.sqlType}[]` };
    case "join":
      return { type: "string", sqlType: "VARCHAR" };
    default:
      return column;
  }
}
