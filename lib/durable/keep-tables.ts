import { copyFile, link, readdir } from "node:fs/promises";
import path from "node:path";
import type { Json } from "../data/json.ts";
import { reach } from "../data/reach.ts";
import type { ActiveRun } from "../runtime/active-run.ts";
import { carriedValue, type RunEvent, type StepEvent } from "../runtime/events.ts";
import { Replay } from "../runtime/replay.ts";
import { filesOf, MASKED_MARK } from "../tables/run/mask-files.ts";

export interface EarlierRun {
  runId: string;
  events: RunEvent[];
}

/**
 * Gives a new run the tables that its kept steps made, with files of its own, since the earlier run
 * may be pruned first. The returned function points a kept value's handles to those files.
 */
export async function keepTables(
  run: ActiveRun,
  kept: readonly StepEvent[],
  { runId, events }: EarlierRun,
): Promise<(value: Json) => Json> {
  const { tables } = new Replay(events);
  const ownKeys = kept.flatMap((event) => (event.type === "table.made" ? [event.key] : []));
  const keys = reach(ownKeys, (key) => {
    const record = tables.get(key);
    return record?.kind === "derived" ? record.inputs : [];
  });

  const inFolder = new RegExp(`(tables(?:/|\\\\\\\\))${runId}`, "g");
  const moved = (value: Json) => {
    const text = JSON.stringify(value);
    // The journal writes a value once only as long as it is the same object.
    return text.includes(runId)
      ? JSON.parse(text.replace(inFolder, `$1${run.setup.runId}`))
      : value;
  };
  for (const event of events) {
    if (event.type !== "table.made" || !keys.has(event.key)) continue;
    const { type, nodeId, scope, key } = event;
    const record = moved(carriedValue(event, events));
    run.journal.carry({ type, nodeId, scope, key }, record);
    run.tables.set(key, record);
  }
  // A step that needs a file which could not be shared says so, and what to do.
  await shareFiles(run, runId).catch(() => {});
  return moved;
}

/** A hard link costs no space, and the files are never changed in place. */
async function shareFiles({ host, setup, tables }: ActiveRun, earlierId: string) {
  const [from, to] = await Promise.all([
    host.tableFolder(earlierId),
    host.tableFolder(setup.runId),
  ]);
  const names = new Set(await readdir(from));
  for (const name of filesOf([...tables.values()], [...names])) {
    const [stem = name] = name.split(".");
    if (names.has(`${stem}.ndjson${MASKED_MARK}`)) continue;
    const [source, target] = [path.join(from, name), path.join(to, name)];
    await link(source, target).catch(() => copyFile(source, target));
  }
}
