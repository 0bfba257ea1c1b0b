import { type Json, type JsonObject, mapValues, toText } from "../../../data/json.ts";
import { withDeadline } from "../../../data/with-deadline.ts";
import { FlowError } from "../../../errors.ts";
import type { Project } from "../../../project/project.ts";
import type { Contract } from "../../../security/contract.ts";
import type { Masker } from "../../../security/masker.ts";
import { Probe } from "../../../tables/check/probe.ts";
import { columnsOf } from "../../../tables/columns/columns-of.ts";
import { ALL_ROWS } from "../../../tables/columns/group-columns.ts";
import type { Operation } from "../../../tables/operation.ts";
import { rowReader } from "../../../tables/run/read-rows.ts";
import type { Query } from "../../../tables/run/table-query.ts";
import type { Column } from "../../../tables/table.ts";
import type { FirstRows, TablePreview } from "../table-protocol.ts";

export const ROWS_SHOWN = 50;
const MAX_CELL_LENGTH = 2000;
const ROWS_TIMEOUT_MS = 10_000;
const COUNT_TIMEOUT_MS = 3000;

const COUNT: Operation = {
  op: "group",
  by: [],
  aggregations: { n: { op: "count", field: ALL_ROWS } },
};

interface Asker {
  project: Project;
  contract: Contract;
  masker: Masker;
  /** Aborts when the editor no longer wants the answer. */
  signal: AbortSignal;
}

export function firstRows(asker: Asker, query: Query): Promise<TablePreview> {
  const { masker } = asker;
  return withDeadline(ROWS_TIMEOUT_MS, asker.signal, async (signal): Promise<TablePreview> => {
    try {
      const { columns, rows } = await rowsOf({ ...asker, signal }, query, ROWS_SHOWN + 1);
      return shownRows(columns, rows, rows.length > ROWS_SHOWN ? undefined : rows.length, masker);
    } catch (thrown) {
      if (signal.aborted) {
        const message =
          'Its rows take too long to preview. Set "Keep table" and run the flow to see them.';
        return { outcome: "unavailable", message };
      }
      if (!(thrown instanceof FlowError)) throw thrown;
      return { outcome: "failed", message: masker.text(thrown.message) };
    }
  });
}

/** `undefined` where counting takes too long, or meets a fault that the first rows did not. */
export function countRows(asker: Asker, { relation, reads }: Query): Promise<number | undefined> {
  const { columns } = columnsOf(COUNT, [relation.columns]);
  const counted = {
    kind: "derived" as const,
    nodeId: relation.nodeId,
    operation: COUNT,
    inputs: [relation],
    columns,
  };
  return withDeadline(COUNT_TIMEOUT_MS, asker.signal, async (signal) => {
    const { rows } = await rowsOf({ ...asker, signal }, { relation: counted, reads }, 1);
    return Number(rows[0]?.n);
  }).catch(() => undefined);
}

export function shownRows(
  columns: readonly Column[],
  rows: readonly JsonObject[],
  rowCount: number | undefined,
  masker: Masker,
): FirstRows {
  // Masked first, or the cut could leave half of a secret.
  const masked = rows.slice(0, ROWS_SHOWN).map((row) => masker.json(row) as JsonObject);
  const shown = masked.map((row) => mapValues(row, cutShort));
  return { outcome: "rows", columns: maskColumns(columns, masker), rows: shown, rowCount };
}

export function maskColumns(columns: readonly Column[], masker: Masker): Column[] {
  return masker.json([...columns]) as Column[];
}

async function rowsOf(
  { project, contract, signal }: Asker,
  { relation, reads }: Query,
  limit: number,
) {
  const probe = new Probe(project, contract, signal);
  const { ndjson, columns } = await probe.ask({ task: "rows", relation, reads, range: { limit } });
  return { columns, rows: ndjson.split("\n").slice(0, -1).map(rowReader(columns)) };
}

function cutShort(value: Json): Json {
  const text = toText(value);
  return text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : value;
}
