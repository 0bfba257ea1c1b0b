import fc from "fast-check";
import { expect, test } from "vitest";
import { meetsConditions } from "../../../lib/runtime/conditions/conditions.ts";
import { OPERATORS } from "../../../lib/runtime/conditions/operators.ts";
import { conditionsToSql } from "../../../lib/tables/sql/conditions/to-sql.ts";
import { joinSql, quoteName, raw, sql, toStatement } from "../../../lib/tables/sql/sql.ts";
import { database, derive, filter, map, queryOf, rowsOf, table } from "./support.ts";

const INTEGERS = [0, 1, -1, 5, 10, 1234, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER];
const NUMBERS = [...INTEGERS, 0.5, -2.5, 1e-7, 0.00001, 1e21, 1e16, 2 ** 53, -(2 ** 53), 1.5e300];
const TEXTS = [
  ...["", " ", "a", "A", "ab", "b%", "_", "it's", "true", "null", "1e+21", "e", ".", "[1]", "a\nb"],
  ...[
    "5",
    "05",
    " 5\u00a0",
    "5.0",
    "+5",
    "5.",
    ".5",
    "5e0",
    "-0",
    "10",
    "0x5",
    "1_0",
    "inf",
    "1e999",
  ],
  ...["9007199254740992", "9007199254740993", "-9007199254740993", "09007199254740993"],
  ...[
    "8202522731445525542123",
    "8202522731445525542124",
    "1000000000000000000000",
    "9".repeat(101),
  ],
  ...[
    "é",
    "\ue000",
    "\uffff",
    "\u{10000}",
    "😀",
    "a😀",
    "a\uffff",
    "\u{10ffff}",
    "\u{10ffff}\uffff",
  ],
];
const LISTS = [[], [null], [5], ["5"], [1, "a"], [[5], { a: 1 }], [true], ["a", "b"], [0.5, 5]];
const RECORDS = [
  {},
  { a: 1 },
  { a: "1" },
  { a: null },
  { b: null },
  { "a/~": [5], "": 1 },
  { 0: 5 },
];
const VALUES = [null, true, false, ...NUMBERS, ...TEXTS, ...LISTS, ...RECORDS];
const PATTERNS = ["", "^a", "b$", "(?i)^A", "^.$", "^\\d+$", "\\.", "\\pL", "e[+-]", "^t"];

const POOLS = {
  integer: INTEGERS,
  number: NUMBERS,
  text: TEXTS,
  flag: [true, false],
  list: LISTS,
  record: RECORDS,
  mixed: VALUES,
  nothing: [],
};
const rows = VALUES.map((_, at) =>
  Object.fromEntries(Object.entries(POOLS).map(([name, pool]) => [name, pool[at] ?? null])),
);
const { columns } = table(rows);
const places = columns.map(({ name }, at) => sql`${quoteName(name)} AS ${raw(`c${at}`)}`);
await database.run(
  toStatement(
    sql`CREATE TABLE given AS SELECT ${joinSql(places)} FROM (${queryOf(table(rows)).select})`,
  ),
);

const value = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...VALUES) },
  { weight: 1, arbitrary: fc.double({ noNaN: true, noDefaultInfinity: true }) },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
);

function valueFor(op) {
  if (op === "matches") return fc.constantFrom(...PATTERNS, 5, null, true);
  if (op !== "in" && op !== "not_in") return value;
  const long = fc.array(fc.constantFrom(...TEXTS), { minLength: 33, maxLength: 40 });
  return fc.oneof(
    { weight: 8, arbitrary: fc.array(value, { maxLength: 4 }) },
    long,
    fc.constant(null),
  );
}

/** One query answers all of the conditions, for every row. */
async function expectSameAnswers(all) {
  const tests = all.map((conditions) => sql`(${conditionsToSql(conditions, columns)}) IS TRUE`);
  const found = await database.all(
    toStatement(sql`SELECT [${joinSql(tests)}] AS answers FROM given ORDER BY rowid`),
  );
  const differences = rows.flatMap((row, at) =>
    all
      .filter((conditions, which) => found[at].answers[which] !== meetsConditions(conditions, row))
      .map((conditions) => ({
        conditions,
        actual: conditions.field ? row[conditions.field] : row,
      })),
  );
  expect(differences.slice(0, 3)).toEqual([]);
}

test.each(Object.keys(OPERATORS))(
  "%s gives the same answers in SQL as in memory",
  async (op) => {
    const onEveryColumn = (value) =>
      expectSameAnswers(Object.keys(POOLS).map((field) => ({ field, op, value })));
    const numRuns = op.startsWith("is_") ? 1 : op.startsWith("not_") ? 3 : 10;
    await fc.assert(fc.asyncProperty(valueFor(op), onEveryColumn), { numRuns });
  },
  60_000,
);

test("long ids and the last characters of Unicode are in the same order", async () => {
  const edges = [
    2 ** 53,
    "9007199254740993",
    "-9007199254740993",
    "8202522731445525542124",
    "\uffff",
    "😀",
  ];
  await expectSameAnswers(
    edges.flatMap((value) =>
      ["text", "number", "integer"].flatMap((field) =>
        ["equals", "gt", "lte"].map((op) => ({ field, op, value })),
      ),
    ),
  );
});

test("so do groups, empty ones too, and a field that is a template", async () => {
  const field = fc.oneof(fc.constantFrom("integer", "text", "flag"), fc.record({ value }));
  const leaf = fc
    .constantFrom(...Object.keys(OPERATORS))
    .chain((op) => fc.record({ field, op: fc.constant(op), value: valueFor(op) }));
  const groupOf = (member) =>
    fc
      .tuple(fc.constantFrom("all", "any"), fc.array(member, { maxLength: 3 }))
      .map(([key, members]) => ({ [key]: members }));
  const conditions = groupOf(fc.oneof(leaf, groupOf(leaf)));
  await fc.assert(
    fc.asyncProperty(fc.array(conditions, { minLength: 4, maxLength: 4 }), expectSameAnswers),
    { numRuns: 10 },
  );
}, 60_000);

test("values of DuckDB's own types are tested as rows show them", async () => {
  const typed = await derive(
    map({
      day: "DATE '2026-03-04'",
      moment: "TIMESTAMP '2026-03-04 10:00:00'",
      price: "1.50",
      tags: "['a', 'b']",
      point: "{'x': 1}",
      id: "9007199254740993",
    }),
    [{ n: 1 }],
  );
  const countOf = async (...test) => (await rowsOf(derive(filter(...test), typed))).length;
  expect(await countOf("day", "gte", "2026-03")).toBe(1);
  expect(await countOf("moment", "equals", "2026-03-04T10:00:00")).toBe(1);
  expect(await countOf("price", "ends_with", ".5")).toBe(1);
  expect(await countOf("tags", "contains", "b")).toBe(1);
  expect(await countOf("point", "equals", { x: 1 })).toBe(1);
  expect(await countOf("id", "equals", "9007199254740993")).toBe(1);
  expect(await countOf("id", "equals", 2 ** 53)).toBe(0);
});
