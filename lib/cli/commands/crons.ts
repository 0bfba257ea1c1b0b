import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { planOf } from "../../discovery/find-flow.ts";
import { formatProblem } from "../../flow/problem.ts";
import type { Project } from "../../project/project.ts";
import { type Addressing, type CronEntry, planCrons } from "../../triggers/vercel/plan-crons.ts";
import { VERCEL_FILE, withCrons } from "../../triggers/vercel/vercel-file.ts";
import { addressingOf } from "../addressing.ts";
import { readTextFile } from "../init/text-file.ts";
import { count, paint, plain, type Report, table, UsageError } from "../output.ts";
import { reading } from "../reading.ts";

const NEW_FILE = '{\n  "$schema": "https://openapi.vercel.sh/vercel.json"\n}\n';

/** Writes the entries by which Vercel fires the flows' schedules. */
export async function crons({ root, registry }: Project, flags: Addressing): Promise<Report> {
  const flows = await registry.flows();
  // A flow with an error would lose its entries.
  for (const flow of flows) planOf(flow);

  const { entries, warnings } = planCrons(flows, addressingOf(root, flags));
  const saved = await saveEntries(root, entries);
  warnings.push(...saved.warnings);

  const jobs = count(entries.length, "cron job");
  const lines = [
    saved.changed
      ? `Wrote ${jobs} to ${VERCEL_FILE}.`
      : `Nothing to change: the flows have ${jobs}.`,
    table(entries.map((entry) => ["", entry.schedule, entry.path])),
    entries.length > 0 && "Set CRON_SECRET in the Vercel project, or every call is refused.",
  ];
  return {
    json: { file: VERCEL_FILE, changed: saved.changed, crons: entries, warnings },
    text: lines.filter(Boolean).join("\n"),
    notes: warnings
      .map((each) => `${paint("yellow", "warning")} ${plain(formatProblem(each))}`)
      .join("\n"),
  };
}

async function saveEntries(root: string, entries: readonly CronEntry[]) {
  const file = readTextFile(root, VERCEL_FILE);
  if (!file && existsSync(path.join(root, "vercel.ts"))) {
    const listed = JSON.stringify(entries, null, 2);
    throw new UsageError(`This project has a vercel.ts. Put these in its "crons":\n${listed}`);
  }
  const present = file?.text ?? NEW_FILE;
  const { text, warnings } = reading(VERCEL_FILE, () => withCrons(present, entries));
  const changed = text !== present;
  if (changed) await writeFile(path.join(root, VERCEL_FILE), file?.encode(text) ?? text);
  return { changed, warnings };
}
