import { readdir, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseJson } from "../../data/parse-json.ts";
import type { ActiveRun } from "../../runtime/active-run.ts";
import type { RunHost } from "../../runtime/run-setup.ts";
import type { Masker } from "../../security/masker.ts";
import { linesIn } from "./read-rows.ts";
import type { TableRecord } from "./table-record.ts";

/** Beside a file whose values are no longer the true ones, so that no re-run goes on from it. */
export const MASKED_MARK = ".masked";

const UUID = /\w{8}(?:-\w{4}){3}-\w{12}/g;

/** Once a run has finished, its files are history, which shows no secret. */
export async function maskFiles({ tables, host, setup, masker }: ActiveRun): Promise<void> {
  // A process that died may have left a file that no record tells of.
  if (setup.past) await keepOnly([...tables.values()], await host.tableFolder(setup.runId));
  for (const record of tables.values()) {
    if (record.kind !== "kept" || !record.mayHoldSecret) continue;
    await maskFile(path.join(await host.tableFolder(setup.runId), record.name), masker);
  }
}

/** For a run that is ended by a process that does not know its secrets, and so cannot mask them. */
export async function removeSecretFiles(
  host: Pick<RunHost, "tableFolder">,
  runId: string,
  tables: ReadonlyMap<string, TableRecord>,
): Promise<void> {
  if (tables.size === 0) return;
  const clean = [...tables.values()].filter(({ mayHoldSecret }) => !mayHoldSecret);
  await keepOnly(clean, await host.tableFolder(runId));
}

/** Those of the names in a run's folder that are files of these tables. Each starts with a UUID. */
export function filesOf(records: readonly TableRecord[], names: readonly string[]): string[] {
  const stems = new Set(JSON.stringify(records).match(UUID));
  return names.filter((name) => stems.has(name.split(".", 1)[0] ?? ""));
}

async function keepOnly(records: readonly TableRecord[], folder: string): Promise<void> {
  const names = await readdir(folder);
  const kept = new Set(filesOf(records, names));
  for (const name of names) if (!kept.has(name)) await rm(path.join(folder, name), { force: true });
}

async function maskFile(file: string, masker: Masker): Promise<void> {
  let isChanged = false;
  async function* masked(): AsyncIterable<string> {
    for await (const lines of linesIn(file)) {
      yield lines
        .map((line) => {
          if (!masker.findsIn(line)) return `${line}\n`;
          isChanged = true;
          return `${JSON.stringify(masker.json(parseJson(line)))}\n`;
        })
        .join("");
    }
  }
  const draft = `${file}.tmp`;
  try {
    await writeFile(draft, masked(), { mode: 0o600 });
    if (!isChanged) return;
    await writeFile(file + MASKED_MARK, "");
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
