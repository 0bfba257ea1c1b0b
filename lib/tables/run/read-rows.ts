import { createReadStream } from "node:fs";
import { type Json, type JsonObject, ownField, setField } from "../../data/json.ts";
import { parseJson } from "../../data/parse-json.ts";
import { labelOf } from "../columns/column.ts";
import { MAX_LISTED_BYTES, MAX_LISTED_ROWS, tooManyToList } from "../row-limits.ts";
import type { Column } from "../table.ts";
import type { RowRange } from "../tables.ts";

const TEXT_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN/g;

/** The lines of an NDJSON file, as many at a time as one read brings. */
export async function* linesIn(file: string): AsyncIterable<string[]> {
  let rest = "";
  for await (const text of createReadStream(file, { encoding: "utf8" })) {
    const lines = String(text).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
}

export async function rowsIn(
  file: string,
  columns: readonly Column[],
  { offset = 0, limit = Number.POSITIVE_INFINITY }: RowRange,
): Promise<JsonObject[]> {
  const wanted: string[] = [];
  let [passed, length] = [0, 0];
  for await (const lines of linesIn(file)) {
    for (const line of lines) {
      if (passed++ < offset || wanted.length >= limit) continue;
      length += line.length;
      if (wanted.push(line) > MAX_LISTED_ROWS || length > MAX_LISTED_BYTES) throw tooManyToList();
    }
    if (wanted.length >= limit) break;
  }
  return wanted.map(rowReader(columns));
}

export async function* batchesIn(
  file: string,
  columns: readonly Column[],
  size: number,
): AsyncIterable<JsonObject[]> {
  const read = rowReader(columns);
  let batch: JsonObject[] = [];
  let length = 0;
  for await (const lines of linesIn(file)) {
    for (const line of lines) {
      length += line.length;
      if (length > MAX_LISTED_BYTES) throw tooManyToList();
      if (batch.push(read(line)) < size) continue;
      yield batch;
      [batch, length] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}

/** Each row has every column, with `null` where the line has none. */
export function rowReader(columns: readonly Column[]): (line: string) => JsonObject {
  return (line) => {
    const written = parseLine(line);
    const row: JsonObject = {};
    for (const column of columns) {
      setField(row, labelOf(column), (ownField(written, column.name) ?? null) as Json);
    }
    return row;
  };
}

function parseLine(line: string): Json {
  try {
    return parseJson(line);
  } catch {
    // Within a map or a JSON value, DuckDB writes these bare.
    return parseJson(line.replace(TEXT_OR_NON_FINITE, (it) => (it[0] === '"' ? it : `"${it}"`)));
  }
}
