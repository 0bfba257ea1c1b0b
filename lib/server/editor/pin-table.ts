import type { Json } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import type { Project } from "../../project/project.ts";
import type { RunEvent } from "../../runtime/events.ts";
import { Replay } from "../../runtime/replay.ts";
import { keptRows } from "../../tables/run/kept-rows.ts";
import { isTable } from "../../tables/table.ts";

const MAX_PINNED_ROWS = 10_000;

/** A handle means nothing to a later run, so a table is pinned as its rows. */
export async function asPinned(
  project: Project,
  { runId, events }: { runId: string; events: readonly RunEvent[] },
  output: Json,
): Promise<Json> {
  const record = isTable(output) ? new Replay(events).tables.get(output.$table) : undefined;
  if (!record) return output;
  if (record.kind !== "kept") {
    const message = `The rows of "${record.nodeId}" went straight into the next node's query. Run up to it, then pin it.`;
    throw new FlowError("INVALID_INPUT", message);
  }
  if (record.rowCount > MAX_PINNED_ROWS) {
    const message = `A pin holds ${MAX_PINNED_ROWS} rows, and this table has ${record.rowCount}. Pin a data.limit after it.`;
    throw new FlowError("LIMIT_EXCEEDED", message);
  }
  return keptRows(project, runId, record, MAX_PINNED_ROWS);
}
