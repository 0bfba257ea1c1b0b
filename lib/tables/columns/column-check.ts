import { suggest } from "../../data/near-miss.ts";
import type { Column, ColumnType } from "../table.ts";
import { columnIn, indexOfColumn, isMixed, labelOf } from "./column.ts";

/** `setting` is a path such as `by[0].field`. `unknownColumn` is one that SQL names in vain. */
export type ColumnFault = { setting: string; message: string; unknownColumn?: string };

const CONTENTS: Record<ColumnType, string> = {
  string: "text",
  integer: "numbers",
  number: "numbers",
  boolean: "true and false",
  array: "lists",
  object: "objects",
};

/** Gathers all that is wrong with one operation, so that a check can name it at once. */
export class ColumnCheck {
  readonly faults: ColumnFault[] = [];

  fault(setting: string, message: string): void {
    this.faults.push({ setting, message });
  }

  /** An unknown column stands as one of nulls, so that it is the cause of no further fault. */
  find(columns: readonly Column[], label: string, setting: string, table = "The table"): Column {
    if (columns.length > 0 && indexOfColumn(columns, label) < 0) {
      const hint = suggest(label, columns.map(labelOf));
      this.fault(setting, `${table} has no column "${label}".${hint}`);
    }
    return columnIn(columns, label);
  }

  /** For a setting that is one name or a list of them. */
  findAll(columns: readonly Column[], labels: string[], setting: string, table?: string): Column[] {
    return labels.map((label, at) =>
      this.find(columns, label, labels.length > 1 ? `${setting}[${at}]` : setting, table),
    );
  }

  refuseTwins(columns: readonly Column[], setting: string, advice: string): void {
    const seen = new Set<string>();
    for (const label of columns.map(labelOf)) {
      if (seen.has(label)) this.fault(setting, `Two columns would be named "${label}". ${advice}`);
      seen.add(label);
    }
  }
}

/** `"price" holds text`, to open a message with. */
export function whatItHolds(column: Column): string {
  const contents = isMixed(column) ? "objects or mixed values" : CONTENTS[column.type];
  return `"${labelOf(column)}" holds ${contents}`;
}
