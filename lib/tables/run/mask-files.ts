import { rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseJson } from "../../data/parse-json.ts";
import type { ActiveRun } from "../../runtime/active-run.ts";
import type { Masker } from "../../security/masker.ts";
import { linesIn } from "./read-rows.ts";

/** Beside a file whose values are no longer the true ones, so that no re-run goes on from it. */
export const MASKED_MARK = ".masked";

/** Once a run has finished, its files are history, which shows no secret. */
export async function maskFiles({ tables, host, setup, masker }: ActiveRun): Promise<void> {
  for (const record of tables.values()) {
    if (record.kind !== "kept" || !record.mayHoldSecret) continue;
    await maskFile(path.join(await host.tableFolder(setup.runId), record.name), masker);
  }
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
