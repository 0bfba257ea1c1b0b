import { writeAtomically } from "../data/write-atomically.ts";
import type { Column } from "./table.ts";

function schemaFileOf(rowsFile: string): string {
  return rowsFile.replace(/\.ndjson$/, ".schema.json");
}

/** Describes an NDJSON file, beside it. A field is `required` when every row has a value for it. */
export function writeSchemaFile(
  rowsFile: string,
  columns: readonly Column[],
  isRequired: (column: Column) => boolean,
): Promise<void> {
  const fields = columns.map((each) => [
    each.name,
    { type: each.type, required: isRequired(each) },
  ]);
  const text = `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`;
  return writeAtomically(schemaFileOf(rowsFile), text, { mode: 0o600 });
}
