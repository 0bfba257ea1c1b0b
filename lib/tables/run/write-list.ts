import { randomUUID } from "node:crypto";
import { rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { isRecord, type Json, kindOf } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import type { Attempt } from "../../runtime/attempt.ts";
import { writeSchemaFile } from "../schema-file.ts";
import type { Column } from "../table.ts";
import { ListColumns } from "./list-columns.ts";
import { payForRowsMade } from "./row-gas.ts";
import type { KeptRecord } from "./table-record.ts";

export type Batches = Iterable<readonly Json[]> | AsyncIterable<readonly Json[]>;

const WRITE_EVERY = 1 << 18;
const MAX_COLUMNS = 10_000;

const NEEDS_RESPELLING = /\d{16}|\\ud[89a-f]/;
const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/g;

/** Writes rows into the run's folder as they come, which takes no query. */
export async function writeList(
  attempt: Attempt,
  folder: string,
  batches: Batches,
  declared?: readonly Column[],
): Promise<KeptRecord> {
  const seen = new ListColumns(declared);
  let rowCount = 0;
  let mayHoldSecret = false;

  async function* texts(): AsyncIterable<string> {
    let text = "";
    for await (const batch of batches) {
      for (const row of batch) {
        const line = lineOf(row, ++rowCount, seen);
        mayHoldSecret ||= attempt.masker.findsIn(line);
        text += line;
        if (text.length < WRITE_EVERY) continue;
        yield text;
        text = "";
      }
    }
    yield text;
  }

  const name = `${randomUUID()}.ndjson`;
  const file = path.join(folder, name);
  const draft = `${file}.tmp`;
  try {
    await writeFile(draft, texts(), { mode: 0o600, signal: attempt.signal });
    const { columns } = seen;
    requireColumns(columns.length);
    payForRowsMade(attempt, rowCount);
    await writeSchemaFile(file, columns, (column) => seen.valueCountOf(column) === rowCount);
    await rename(draft, file);
    const { nodeId } = attempt.owner.step;
    return { kind: "kept", name, rowCount, columns, nodeId, mayHoldSecret };
  } finally {
    await rm(draft, { force: true });
  }
}

export function lineOf(row: Json, number: number, seen: ListColumns): string {
  if (!isRecord(row)) {
    const message = `A table's rows are objects, and item ${number} of the list is ${kindOf(row)}.`;
    throw new FlowError("INVALID_INPUT", message);
  }
  const fields = Object.entries(row).map(([key, value]) => [seen.see(key, value), value]);
  const line = JSON.stringify(Object.fromEntries(fields));
  return `${NEEDS_RESPELLING.test(line) ? line.replace(TEXT_OR_NUMBER, respell) : line}\n`;
}

/** A large double must not pass for an exact integer, and DuckDB refuses half a surrogate pair. */
function respell(token: string): string {
  if (token.startsWith('"')) return JSON.stringify(String(JSON.parse(token)).toWellFormed());
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `${token}.0` : token;
}

function requireColumns(count: number): void {
  if (count > MAX_COLUMNS) {
    const message = `The list's objects have ${count} different fields, and a table holds ${MAX_COLUMNS}.`;
    throw new FlowError("LIMIT_EXCEEDED", message);
  }
}
