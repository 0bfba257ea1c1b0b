import path from "node:path";
import { stampOf } from "../../../data/file-stamp.ts";
import type { Json } from "../../../data/json.ts";
import { maskerOfKnown } from "../../../project/known-secrets.ts";
import type { Project } from "../../../project/project.ts";
import { StateError } from "../../../project/state-error.ts";
import { carriedValue, nameOf, type RunEvent } from "../../../runtime/events.ts";
import { parseLines } from "../../../runtime/journal.ts";
import { inferContract } from "../../../runtime/plan/infer-contract.ts";
import { Replay } from "../../../runtime/replay.ts";
import { effectiveContract } from "../../../security/contract.ts";
import { rowsIn } from "../../../tables/run/read-rows.ts";
import { queryOf } from "../../../tables/run/table-query.ts";
import type { TableRecord } from "../../../tables/run/table-record.ts";
import { isTable } from "../../../tables/table.ts";
import type { PermittedFile } from "../../../tables/table-job.ts";
import type { TablePreview } from "../table-protocol.ts";
import { countRows, firstRows, ROWS_SHOWN, shownRows } from "./first-rows.ts";

const RUNS_SEARCHED = 5;

/** A run's records name the very files that passed its gate, and the job reaches no other. */
const NO_PERMISSIONS = effectiveContract(inferContract([]));

const unavailable = (message: string): TablePreview => ({ outcome: "unavailable", message });

/** A table that was not written out is computed again, as long as its sources are as they were. */
export async function runRows(
  project: Project,
  runId: string,
  key: string,
  signal: AbortSignal,
): Promise<TablePreview> {
  const run = await project.history.unseal(runId).catch((thrown) => {
    if (!(thrown instanceof StateError)) throw thrown;
  });
  if (!run) return unavailable("Its rows are gone, since its run is no longer in history.");
  const { tables } = new Replay(run.events);
  const record = tables.get(key);
  if (!record) return unavailable("This run did not make this table, so it has no rows to show.");

  const folder = await project.tableFolder(runId);
  const query = await queryOf(
    key,
    (each) => tables.get(each) as TableRecord,
    async ({ name }) => path.join(/* turbopackIgnore: true */ folder, name),
  );
  const [loss] = query.reads.flatMap((read) => lossOf(read) ?? []);
  if (loss) return unavailable(loss);

  const masker = (await maskerOfKnown(project)).with(run.concealed);
  const { relation, reads } = query;
  if (relation.kind === "kept") {
    const rows = await rowsIn(relation.file, relation.columns, { limit: ROWS_SHOWN });
    return shownRows(relation.columns, rows, relation.rowCount, masker);
  }
  const asker = { project, contract: NO_PERMISSIONS, masker, signal };
  const first = await firstRows(asker, { relation, reads });
  if (first.outcome !== "rows" || first.rowCount !== undefined) return first;
  return { ...first, rowCount: await countRows(asker, query) };
}

/** The table that one of `sources` gave, in the latest run of the flow in which one did. */
export async function lastRunRows(
  project: Project,
  flowId: string,
  sources: readonly { nodeId: string; port: string }[],
  signal: AbortSignal,
): Promise<TablePreview> {
  for (const { runId, startedAt } of await project.history.list({ flowId, limit: RUNS_SEARCHED })) {
    const events = parseLines(await project.history.lines(runId));
    const table = sources.map((source) => outputIn(events, source)).find(isTable);
    if (!table) continue;
    const preview = await runRows(project, runId, table.$table, signal);
    return preview.outcome === "rows" ? { ...preview, run: { runId, startedAt } } : preview;
  }
  return unavailable("Its rows depend on what a run brings. Run the flow to see them.");
}

function outputIn(events: RunEvent[], { nodeId, port }: { nodeId: string; port: string }): Json {
  const own = events
    .filter((each) => each.type === "node.emitted" || each.type === "node.succeeded")
    .filter((each) => nameOf(each) === nodeId);
  const event =
    own.findLast((each) => each.type === "node.emitted" && each.port === port) ??
    own.findLast((each) => each.type === "node.succeeded");
  return event ? carriedValue(event, events) : null;
}

function lossOf({ file, name, stamp }: PermittedFile): string | undefined {
  const now = stampOf(file);
  if (stamp === undefined) {
    return now === undefined
      ? `Its rows are gone: the file of ${name} is no longer on disk.`
      : undefined;
  }
  if (now === stamp) return undefined;
  const fate = now === undefined ? "is gone" : "has changed since";
  return `Its rows were not kept, and ${name} ${fate}. Run the flow again to see them.`;
}
