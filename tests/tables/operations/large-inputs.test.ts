import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { columnOf } from "../../../lib/tables/engine/column-of.ts";
import { limitsComeLast } from "../../../lib/tables/sql/limits-come-last.ts";
import { sql, toStatement } from "../../../lib/tables/sql/sql.ts";
import { WRONG_GUESS } from "../../../lib/tables/sql/steps/first-groups.ts";
import { mayStopEarly } from "../../../lib/tables/sql/written/may-stop-early.ts";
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

const COUNT = 30_000;
const integers = (...names) => names.map((name) => columnOf(name, "BIGINT"));
const numbers = source(
  sql`SELECT i AS id, (i * 7 + 3) % 11 AS a, nullif(i * 2 % 3, 1) AS b, i // 5000 AS month,
    CASE WHEN i > 20000 THEN 30000 - i // 5000 ELSE i % 2 END AS drifting FROM range(${COUNT}) AS t(i)`,
  integers("id", "a", "b", "month", "drifting"),
  COUNT,
);
const names = [5, 3, 3, 9, 0, 77].map((key, at) => ({ key, name: `name ${at % 4}` }));

/** The compiler is told that these few rows are a large file. */
const hintsFor = (large) => ({ mayGuess: true, bytesOf: (each) => (each === large ? 1e9 : 100) });
const hints = hintsFor(numbers);
const totals = (...by) => group(by, { n: "count *", total: "sum id" });
const isGuessed = (relation) => JSON.stringify(queryOf(relation, {}, hints)).includes("guess_");

test.each([
  ["a file", () => derive(totals("a"), numbers)],
  ["two keys, with nulls", () => derive(totals("b", "a"), numbers)],
  ["a filter", () => derive(totals("a"), derive(filter("id", "gt", 4), numbers))],
  ["a join", () => derive(totals("name"), derive(join("a", "key"), numbers, names))],
  [
    "a left join",
    () => derive(totals("name"), derive(join("a", "key", { join_type: "left" }), numbers, names)),
  ],
  [
    "groups whose keys are then dropped",
    () => derive({ op: "select", fields: ["total"] }, derive(totals("a"), numbers)),
  ],
])("groups that all show at the top come in the same order, for %s", async (_, make) => {
  const relation = await make();
  expect(isGuessed(relation)).toBe(true);
  expect(await rowsOf(relation, {}, hints)).toEqual(await rowsOf(relation));
});

test.each([
  ["sorted keys", ["month"]],
  ["keys that are all different", ["id"]],
  ["one key that is sorted", ["month", "a"]],
])("a guess is given up before the file is read, for %s", async (_, by) => {
  const { stages } = queryOf(await derive(totals(...by), numbers), {}, hints);
  const runStages = async () => {
    for (const stage of stages) await database.run(toStatement(stage));
  };
  await expect(runStages()).rejects.toThrow(WRONG_GUESS);
});

test("a group that first shows late is never put in a wrong place", async () => {
  await expect(rowsOf(derive(totals("drifting"), numbers), {}, hints)).rejects.toThrow(WRONG_GUESS);
});

test.each([
  ["a sort", () => derive(sort("b"), numbers)],
  ["a window", () => derive(map({ a: "count(*) OVER () + a" }), numbers)],
  ["a full join", () => derive(join("a", "key", { join_type: "full" }), numbers, names)],
  ["a join of two large files", () => derive(join("id", "id"), numbers, numbers)],
  ["a concat", () => derive({ op: "concat" }, numbers, numbers)],
])("the top of a file is not taken for the top of %s", async (_, make) => {
  expect(isGuessed(await derive(totals("a"), make()))).toBe(false);
});

test.each(["left", "right"])(
  "a join does not hold a large CSV on its %s in memory",
  async (side) => {
    const csv = (name, text, ...columns) => {
      const file = path.join(scratch, name);
      writeFileSync(file, text);
      const types = sql`{'a': 'BIGINT', 'b': 'BIGINT'}`;
      const select = sql`SELECT a AS key, b AS a FROM read_csv(${file}, columns = ${types}, auto_detect = false)`;
      return source(select, integers(...columns), 0);
    };
    const large = csv("large.csv", "1,1\n1,2\n2,3\n", "key", "a");
    const small = csv("small.csv", "1,10\n", "key", "a");
    const sides = side === "left" ? [large, small] : [small, large];
    const sums = group([], { own: "sum a", other: "sum right_a" });
    const relation = await derive(sums, derive(join("key", "key"), ...sides));

    const { select } = queryOf(relation, {}, hintsFor(large));
    const [plan] = await database.all(toStatement(sql`EXPLAIN (ANALYZE, FORMAT json) ${select}`));
    const find = (step) =>
      step.operator_name === "HASH_JOIN" ? [step] : step.children.flatMap(find);
    const [{ children }] = find(JSON.parse(plan.explain_value));
    expect(JSON.stringify(children[1])).toContain("small.csv");
    expect(await rowsOf(relation, {}, hintsFor(large))).toEqual(await rowsOf(relation));
  },
);

test("a join's filter may be pushed down only where it can meet no limit", async () => {
  const joined = (left) => derive(join("a", "key"), left, names);
  const top = (input) => derive(limit(5), derive(sort("a"), input));
  const mayPush = async (relation) => limitsComeLast(await relation);
  expect(await mayPush(top(derive(totals("a"), joined(numbers))))).toBe(true);
  expect(await mayPush(joined(top(numbers)))).toBe(false);
  expect(await mayPush(joined(derive(query("FROM input"), numbers)))).toBe(false);
  expect(await mayPush(derive(map({ c: "a IN (SELECT 1)" }), top(numbers)))).toBe(false);
});

test.each([
  ["CAST(v AS INTERVAL)", ["2000 hours", "100 days", "1 month"], "1 month"],
  ["CAST(v AS TIMETZ)", ["07:00:00+00", "03:00:00-05", "10:00:00+05"], "10:00:00+05"],
  ["v COLLATE NOCASE", ["a", "c", "B"], "B"],
])("a sort by %s has the same first row whatever follows it", async (key, values, first) => {
  const keyed = await derive(
    map({ key }),
    values.map((v) => ({ v })),
  );
  const sorted = await derive(sort("key"), keyed);
  for (const relation of [
    sorted,
    derive(limit(1), sorted),
    derive(group([], { v: "first v" }), sorted),
  ]) {
    expect((await rowsOf(relation, {}, { mostSampled: 2 }))[0].v).toBe(first);
  }
});

test.each([
  ["FROM input FETCH FIRST 1 ROW ONLY", true],
  ["SELECT rank() OVER (ORDER BY a) FROM input LIMIT 1", true],
  ["FROM (FROM input LIMIT 1) ORDER BY a", true],
  ["FROM input ORDER BY abs(a) LIMIT 1", false],
  [`SELECT "limit", 'limit' FROM input`, false],
])("whether %s may stop early is %s", (text, mayStop) => {
  expect(mayStopEarly([text])).toBe(mayStop);
});
