import { isRecord, type Json, type JsonObject, toText } from "../data/json.ts";
import type { Project } from "../project/project.ts";
import type { ActiveRun } from "../runtime/active-run.ts";
import { carriedValue } from "../runtime/events.ts";
import { Replay } from "../runtime/replay.ts";
import type { Run } from "../runtime/run.ts";
import { credentialsIn } from "../security/request-credentials.ts";
import { labelOf } from "../tables/columns/column.ts";
import { keptRows } from "../tables/run/kept-rows.ts";
import { isTable, type Table } from "../tables/table.ts";
import { count, paint, plain, table } from "./output.ts";

const ROWS_SHOWN = 10;
const MAX_CELL_LENGTH = 40;

type Known = Pick<ActiveRun, "tables" | "masker">;

/** An output that is a table, or has one from each of several ends. `active` saves reading the store. */
export async function describeTables(project: Project, run: Run, active?: Known): Promise<string> {
  const { runId, output } = run;
  const { tables, masker } = active ?? (await knownOfStored(project, runId));
  const describe = async (value: Json) => {
    // A handle may have come in with the payload, so its file is the one that the run recorded.
    const record = isTable(value) ? tables.get(value.$table) : undefined;
    if (!isTable(value) || record?.kind !== "kept") return JSON.stringify(value, null, 2);
    const rows = await keptRows(project, runId, record, ROWS_SHOWN).catch(() => undefined);
    const cellsOf = (row: JsonObject) =>
      record.columns.map((column) => toText(masker.json(row[labelOf(column)] ?? "")));
    return gridOf(value, record.rowCount, rows?.map(cellsOf));
  };
  if (isTable(output) || !isRecord(output)) return describe(output);
  const sections = Object.entries(output as JsonObject).map(
    async ([id, value]) => `${paint("bold", plain(id))}\n${await describe(value)}`,
  );
  return (await Promise.all(sections)).join("\n\n");
}

function gridOf({ columns, path = "" }: Table, rowCount: number, rows: string[][] | undefined) {
  const size = `${count(rowCount, "row")}, ${count(columns.length, "column")}`;
  const more = rows && rowCount > rows.length && `… and ${rowCount - rows.length} more`;
  const heading = [columns.map(labelOf), columns.map(({ type }) => type)];
  return [
    table([...heading, ...(rows ?? [])].map((row) => row.map(shortened))),
    more,
    rows ? `${size}, in ${plain(path)}` : `${size}. Its file can no longer be read.`,
  ]
    .filter(Boolean)
    .join("\n");
}

function shortened(cell: string): string {
  return cell.length > MAX_CELL_LENGTH ? `${cell.slice(0, MAX_CELL_LENGTH - 1)}…` : cell;
}

async function knownOfStored({ history, secrets }: Project, runId: string): Promise<Known> {
  const { events, start, concealed } = await history.unseal(runId);
  const ofRun = [...concealed, ...credentialsIn(carriedValue(start, events))];
  const masker = (await secrets.all()).maskerFor([]).with(ofRun);
  return { tables: new Replay(events).tables, masker };
}
