import { isRecord, type Json, type JsonObject, setField } from "../data/json.ts";
import { FlowError, messageOf } from "../errors.ts";
import type { RunHost } from "../runtime/run-setup.ts";
import { keptRows } from "../tables/run/kept-rows.ts";
import type { TableRecord } from "../tables/run/table-record.ts";
import { isTable } from "../tables/table.ts";

const MAX_ROWS = 10_000;

export interface RunTables {
  host: Pick<RunHost, "tableFolder">;
  runId: string;
  tables: ReadonlyMap<string, TableRecord>;
}

/** A value with each of a run's tables in it as its rows, which is how a case holds a table. */
export async function withRows(value: Json, run: RunTables): Promise<Json> {
  if (run.tables.size === 0) return value;
  const record = isTable(value) ? run.tables.get(value.$table) : undefined;
  if (record) return rowsOf(record, run);
  if (Array.isArray(value)) {
    const items: Json[] = [];
    for (const item of value) items.push(await withRows(item, run));
    return items;
  }
  if (!isRecord(value)) return value;
  const fields: JsonObject = {};
  for (const [key, field] of Object.entries(value)) {
    setField(fields, key, await withRows(field, run));
  }
  return fields;
}

async function rowsOf(record: TableRecord, { host, runId }: RunTables): Promise<Json> {
  const table = `The table of "${record.nodeId}"`;
  if (record.kind !== "kept") {
    throw new FlowError("INVALID_INPUT", `${table} went straight into the next node's query.`);
  }
  if (record.rowCount > MAX_ROWS) {
    const message = `${table} has ${record.rowCount} rows, and a case holds ${MAX_ROWS}.`;
    throw new FlowError("LIMIT_EXCEEDED", message);
  }
  return keptRows(host, runId, record, MAX_ROWS).catch((thrown) => {
    throw new FlowError("INVALID_INPUT", `${table} cannot be read: ${messageOf(thrown)}`);
  });
}
