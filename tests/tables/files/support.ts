import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { onTestFinished } from "vitest";
import { parseJson } from "../../../lib/data/parse-json.ts";
import { openSource, reviseSource } from "../../../lib/tables/files/open-source.ts";
import { scanFile } from "../../../lib/tables/files/scan-file.ts";
import { sniffFile } from "../../../lib/tables/files/sniff-file.ts";
import { sql, toStatement } from "../../../lib/tables/sql/sql.ts";

const instance = await DuckDBInstance.create(":memory:", {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
});
const connection = await instance.connect();

export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "nextviz-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The rows of a file, read as the engine reads it, and how many queries that took. */
export async function scan(content, options = {}, name = "in.csv") {
  const folder = scratchFolder();
  const file = path.join(folder, name);
  writeFileSync(file, content);
  let { source, columns } = await sniffFile({ file, name }, options, undefined);
  for (let queries = 1; ; queries++) {
    try {
      const query = scanFile(await openSource(source, folder));
      const { text, values } = toStatement(sql`SELECT to_json(each) FROM (${query}) AS each`);
      const rows = (await connection.runAndReadAll(text, values)).getRows();
      return { rows: rows.map(([row]) => parseJson(row)), columns, queries };
    } catch (thrown) {
      const revised = await reviseSource(source, thrown);
      if (!revised) throw thrown;
      ({ source, columns } = revised);
    }
  }
}

export const read = async (...given) => (await scan(...given)).rows;

/** Enough of `row` to put what follows past the sample. */
export const many = (row) => row.repeat(Math.ceil(270_000 / row.length));

/** It makes a row long, so that few fill the sample. */
export const FILLER = "x".repeat(500);
