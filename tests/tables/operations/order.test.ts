import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { columnOf } from "../../../lib/tables/engine/column-of.ts";
import { sql, toStatement } from "../../../lib/tables/sql/sql.ts";
import { MODEL } from "./model.ts";
import {
  database,
  derive,
  filter,
  group,
  join,
  limit,
  map,
  query,
  queryOf,
  rowsOf,
  scratch,
  sort,
  source,
} from "./support.ts";

const COUNT = 250_000;

// Small buffers, so that four threads share the file.
const file = path.join(scratch, "many.csv");
await database.run(
  toStatement(
    sql`COPY (SELECT i AS id, i * 7919 % 13 AS a, (i * i + i // 1000) % 1009 AS b FROM range(${COUNT}) AS t(i)) TO ${file}`,
  ),
);
const many = source(
  sql`FROM read_csv(${file}, columns = {id: 'INTEGER', a: 'INTEGER', b: 'INTEGER'}, header = true,
    auto_detect = false, buffer_size = 100000, max_line_size = 100)`,
  ["id", "a", "b"].map((name) => columnOf(name, "INTEGER")),
);
const rows = Array.from({ length: COUNT }, (_, id) => ({
  id,
  a: (id * 7919) % 13,
  b: (id * id + Math.floor(id / 1000)) % 1009,
}));
const sides = [3, 5, 3, 99, 0].map((key, place) => ({ key, place }));

async function chain(first, ...operations) {
  let relation = await first;
  for (const operation of operations) {
    relation = await derive(operation, relation, ...(operation.op === "join" ? [sides] : []));
  }
  return relation;
}

/** One column in the order in which it is written out, as text, which is quick to compare. */
async function written(pending, field) {
  const { stages, select } = queryOf(await chain(pending, { op: "select", fields: [field] }));
  for (const stage of stages) await database.run(toStatement(stage));
  const out = path.join(scratch, "out.csv");
  await database.run(toStatement(sql`COPY (${select}) TO ${out} (HEADER false)`));
  return readFileSync(out, "utf8");
}

async function expectColumn(relation, field, expected) {
  const text = await written(relation, field);
  expect(expected.length).toBeGreaterThan(0);
  expect(text === expected.map((row) => `${row[field] ?? ""}\n`).join(""), "the same order").toBe(
    true,
  );
}

const long = Array.from({ length: 50 }, (_, at) => at * 3);
const dedup = (keep) => ({ op: "dedup", key: ["b"], keep });

test.each([
  ["sort, sort", "id", [sort("b"), sort("a", "desc")]],
  [
    "filter, sort, limit, with ties",
    "id",
    [filter("a", "gt", 3), sort("b", "desc"), limit(900, 5)],
  ],
  ["the last rows, by sorting", "id", [sort("id", "desc"), limit(10)]],
  ["a short list", "id", [filter("b", "in", long.slice(0, 20))]],
  ["a long list", "id", [filter("b", "in", long)]],
  ["dedup", "id", [dedup("last")]],
  [
    "join",
    "id",
    [filter("b", "lt", 200), join("a", "key", { join_type: "full", right_prefix: "r" })],
  ],
  ["sort, group", "last", [sort("a"), group(["b"], { last: "last id" })]],
  [
    "join, group",
    "first",
    [
      filter("b", "lt", 200),
      join("a", "key", { right_prefix: "r" }),
      group(["b", "rplace"], { first: "first id" }),
    ],
  ],
])("%s keeps the order on many threads", async (_, field, operations) => {
  const names = ["id", "a", "b", "rplace"];
  const expected = operations.reduce(
    (given, each) => MODEL[each.op](each, [given, sides], names),
    rows,
  );
  await expectColumn(chain(many, ...operations), field, expected);
});

test("so do a concat, and a map that DuckDB turns into a join", async () => {
  const few = filter("a", "equals", 1);
  const sorted = MODEL.sort(sort("b"), [MODEL.filter(few, [rows])]);
  const mapped = chain(
    many,
    map({ id: "CASE WHEN b IN (1, 3, 5, 7, 9, 11, 13) THEN id ELSE id END" }),
  );
  const stacked = derive(
    { op: "concat" },
    chain(many, few, sort("b")),
    mapped,
    many,
    chain(many, few, sort("b"), query("FROM input")),
  );
  await expectColumn(stacked, "id", [sorted, rows, rows, sorted].flat());
});

test("a join does not change which rows a limit before it keeps", async () => {
  const kept = MODEL.limit(limit(50), [MODEL.sort(sort("b"), [rows.slice(0, 1000)])]);
  const n = kept.filter(({ a }) => a === 7).length;
  const first = chain(many, limit(1000), sort("b"), limit(50));
  const counted = chain(derive(join("a", "key"), first, [{ key: 7 }]), group([], { n: "count *" }));
  // DuckDB's fault shows only when its threads happen to build the join first.
  for (let round = 0; round < 8; round++) expect(await rowsOf(counted)).toEqual([{ n }]);
});

test.each([
  ["filters, maps and limits", [filter("a", "gt", 3), map({ c: "a * 2" }), limit(5)]],
  ["a sort that only a total follows", [sort("a"), join("a", "key"), group([], { n: "count *" })]],
  ["groups that are then sorted by their key", [group(["a"], { n: "sum b" }), sort("a")]],
])("nothing is staged for %s", async (_, operations) => {
  expect(queryOf(await chain(many, ...operations)).stages).toEqual([]);
});

test("only the candidates of a sort with a limit are staged, and only the columns of a group", async () => {
  const stagedBy = async (...operations) => {
    const { stages } = queryOf(await chain(many, ...operations));
    for (const stage of stages) await database.run(toStatement(stage));
    const text = `FROM stage_${stages.length - 1}`;
    const [{ rows }] = await database.all({ text: `SELECT count(*) AS rows ${text}` });
    return { rows, columns: (await database.describe({ text })).length };
  };
  expect((await stagedBy(sort("b"), limit(100))).rows).toBeLessThan(COUNT / 50);
  expect(await stagedBy(group(["a"], { n: "count *" }))).toEqual({ rows: COUNT, columns: 1 });
});
