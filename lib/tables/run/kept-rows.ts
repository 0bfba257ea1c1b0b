import path from "node:path";
import type { JsonObject } from "../../data/json.ts";
import type { RunHost } from "../../runtime/run-setup.ts";
import { rowsIn } from "./read-rows.ts";
import type { KeptRecord } from "./table-record.ts";

/** The first rows of a table that was written out, for a reader that is not one of the run's nodes. */
export async function keptRows(
  host: Pick<RunHost, "tableFolder">,
  runId: string,
  { name, columns }: KeptRecord,
  limit: number,
): Promise<JsonObject[]> {
  return rowsIn(path.join(await host.tableFolder(runId), name), columns, { limit });
}
