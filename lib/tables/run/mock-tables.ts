import type { Json } from "../../data/json.ts";
import type { Attempt } from "../../runtime/attempt.ts";
import type { Mock } from "../../runtime/trial.ts";
import { StepTables } from "./step-tables.ts";

/** A list that stands for a node's table becomes one, since a shell or a loop treats the two apart. */
export async function withTables(attempt: Attempt, mock: Mock): Promise<Mock> {
  const tables = new StepTables(attempt);
  const asTable = async (value: Json) => (Array.isArray(value) ? tables.keep(value) : value);
  const emitted: [string, Json][] = [];
  for (const [port, value] of Object.entries(mock.emitted ?? {})) {
    emitted.push([port, await asTable(value)]);
  }
  return { ...mock, output: await asTable(mock.output), emitted: Object.fromEntries(emitted) };
}
