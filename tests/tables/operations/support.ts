import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import * as duckDb from "@duckdb/node-api";
import { afterAll } from "vitest";
import { parseJson } from "../../../lib/data/parse-json.ts";
import { labelOf } from "../../../lib/tables/columns/column.ts";
import { LockedDatabase } from "../../../lib/tables/engine/locked-database.ts";
import { ListColumns } from "../../../lib/tables/run/list-columns.ts";
import { compile } from "../../../lib/tables/sql/compile.ts";
import { describeOperation } from "../../../lib/tables/sql/describe-operation.ts";
import { joinSql, quoteName, raw, sql, toStatement } from "../../../lib/tables/sql/sql.ts";

export const scratch = mkdtempSync(path.join(tmpdir(), "nextviz-operations-"));
export const openDatabase = (more) =>
  LockedDatabase.open(duckDb, {
    files: [],
    scratch,
    limits: { memoryMb: 600, diskMb: 1000, threads: 4 },
    signal: new AbortController().signal,
    ...more,
  });
export const database = await openDatabase();

afterAll(() => {
  database.close();
  rmSync(scratch, { recursive: true });
});

const selects = new Map();
const scan = (relation) => selects.get(relation.file);

/** A table whose rows a query gives. */
export function source(select, columns, rowCount) {
  const file = String(selects.size);
  selects.set(file, select);
  return { kind: "kept", file, rowCount, columns, nodeId: "source" };
}

/** A list as a table, with the columns that a run would find in it. */
export function table(rows) {
  const found = new ListColumns();
  for (const row of rows) for (const [key, value] of Object.entries(row)) found.see(key, value);
  const { columns } = found;
  const lists = columns.map((column) => {
    const values = JSON.stringify(rows.map((row) => row[labelOf(column)] ?? null));
    const type = raw(column.sqlType.replace('"NULL"', "VARCHAR"));
    return sql`unnest(from_json(${values}, '["${type}"]')) AS ${quoteName(column.name)}`;
  });
  const select = lists.length ? sql`SELECT ${joinSql(lists)}` : sql`FROM range(${rows.length})`;
  return source(select, columns, rows.length);
}

/** Throws on the operation's faults. An input may be a list. */
export async function derive(operation, ...given) {
  const inputs = (await Promise.all(given)).map((each) =>
    Array.isArray(each) ? table(each) : each,
  );
  const { columns, faults } = await describeOperation(operation, inputs, database);
  if (faults.length > 0) {
    throw new Error(faults.map(({ setting, message }) => `${setting}: ${message}`).join("\n"));
  }
  return { kind: "derived", operation, inputs, columns, nodeId: operation.op };
}

export const queryOf = (relation, range, hints) => compile(relation, scan, range, hints);

export async function rowsOf(pending, range, hints, on = database) {
  const relation = await pending;
  const { stages, select } = queryOf(relation, range, hints);
  for (const stage of stages) await on.run(toStatement(stage));
  const cells = relation.columns.map(({ name }) => quoteName(name));
  const lines = await on.all(
    toStatement(sql`SELECT json_array(${joinSql(cells)}) AS line FROM (${select})`),
  );
  return lines.map(({ line }) =>
    Object.fromEntries(parseJson(line).map((value, at) => [labelOf(relation.columns[at]), value])),
  );
}

export const filter = (field, op, value) => ({ op: "filter", conditions: { field, op, value } });
export const limit = (count, offset = 0) => ({ op: "limit", count, offset });
export const sort = (field, direction = "asc") => ({
  op: "sort",
  by: [{ field, direction }],
  null_handling: "last",
});
export const join = (left, right, more = {}) => ({
  op: "join",
  join_type: "inner",
  left_key: [left].flat(),
  right_key: [right].flat(),
  ...more,
});
/** Each aggregation is written `"sum price"`. */
export const group = (by, written) => ({
  op: "group",
  by,
  aggregations: Object.fromEntries(
    Object.entries(written).map(([name, text]) => {
      const [op, field] = text.split(" ");
      return [name, { op, field }];
    }),
  ),
});
/** An expression is text, or the parts that `written` gives. */
export const map = (fields, rename = {}) => ({
  op: "map",
  fields: Object.fromEntries(Object.entries(fields).map(([name, text]) => [name, [text].flat()])),
  rename,
});
export const query = (text, refs = []) => ({ op: "sql", query: [text].flat(), refs });

/** SQL with a template wherever something is interpolated. */
export const written = (texts, ...values) =>
  texts.flatMap((text, at) => (at < values.length ? [text, { value: values[at] }] : [text]));
