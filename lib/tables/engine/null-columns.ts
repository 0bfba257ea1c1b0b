import { createReadStream } from "node:fs";
import type { Column } from "../table.ts";

/**
 * The names of the columns that have a null in an NDJSON file of DuckDB's. Searching its bytes is many
 * times quicker than parsing it. A nested field of the same name counts too, which errs safely.
 */
export async function nullColumnsIn(
  file: string,
  columns: readonly Column[],
  signal: AbortSignal,
): Promise<Set<string>> {
  const sought = new Map(
    columns.map(({ name }) => [name, Buffer.from(`${JSON.stringify(name)}:null`)]),
  );
  const overlap = Math.max(0, ...Array.from(sought.values(), ({ length }) => length));
  const found = new Set<string>();
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20, signal })) {
    const bytes = Buffer.concat([rest, chunk]);
    rest = bytes.subarray(-overlap);
    if (!bytes.includes("null")) continue;
    for (const [name, spelling] of sought) {
      if (!found.has(name) && bytes.includes(spelling)) found.add(name);
    }
    if (found.size === sought.size) break;
  }
  return found;
}
