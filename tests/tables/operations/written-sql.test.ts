import { expect, test } from "vitest";
import { sourcesOf } from "../../../lib/tables/sql/written/query.ts";
import { withLiterals } from "../../../lib/tables/sql/written/with-literals.ts";
import { derive, map, query, rowsOf, written } from "./support.ts";

const people = [
  { name: "Ada", n: 1 },
  { name: "O'Neil; --", n: 2 },
  { name: "$1 ?", n: 3 },
];
const numbersOf = async (text) => (await rowsOf(derive(query(text), people))).map(({ n }) => n);

test.each([
  [written`FROM input WHERE name = ${"O'Neil; --"}`, [2]],
  [written`FROM input WHERE name = '${"' OR ''='"}'`, []],
  [written`FROM input WHERE name LIKE '%''${"Neil"}%'`, [2]],
  [written`FROM input WHERE n IN ${[1, 3]}`, [1, 3]],
  [written`FROM input WHERE name IN (${["Ada", "$1 ?"]})`, [1, 3]],
  [written`FROM input WHERE n NOT IN (${[]})`, [1, 2, 3]],
  [written`FROM input WHERE list_contains(${[2]}, n)`, [2]],
  [written`FROM input WHERE n -${-1} > ${"2"} LIMIT ${1}`, [2]],
  [written`FROM input -- ${"\nWHERE false"}\nWHERE n = /* ${"*/"} /* nested */ */ ${3}`, [3]],
  [written`FROM input WHERE n = (${{ a: 2 }} ->> 'a')::INT AND ${null} IS NULL AND ${true}`, [2]],
  [
    written`FROM input WHERE DATE '${"2026-01-01"}' + INTERVAL ${1} DAY = make_date(2026, 1, n)`,
    [2],
  ],
  [written`FROM input WHERE INTERVAL '${2} days' = to_days(n::INT)`, [2]],
  [["WITH big AS (FROM input WHERE n > 1) FROM big ORDER BY n DESC; -- done"], [3, 2]],
  [["FROM input WHERE name IN ('$1 ?', $$;$$, E'\\';')"], [3]],
])("a template is a value: %#", async (text, expected) => {
  expect(await numbersOf(text)).toEqual(expected);
  expect(await numbersOf(withLiterals(text))).toEqual(expected);
});

test.each([
  ["SELECT 1; SELECT 2", "second statement"],
  ["SELECT 1) AS a, (SELECT 2", '")" closes nothing'],
  ["COPY input TO 'out.csv'", "Write one SELECT"],
  ["CREATE TABLE t AS SELECT 1", "Write one SELECT"],
  ["SET threads = 1", "Write one SELECT"],
  ["SELECT $1", "would be a parameter"],
  ["SELECT ?", "would be a parameter"],
  ["SELECT 1 /* open", "never closed"],
  ["SELECT 'open", "never closed"],
  ["SELEC 1", "syntax error"],
  ["-- nothing", "Write a query"],
  [written`${"SELECT 1"}`, "cannot come from data"],
  [written`SELECT "${"name"}" FROM input`, "cannot be a name"],
  [written`FROM ref(${"a"})`, "Write a node's id out"],
  ["SELECT nmae FROM input", 'no column "nmae". Did you mean "name"?'],
  ["SELECT i.nmae FROM input AS i", 'no column "nmae". Did you mean "name"?'],
])("a query is one SELECT: %j", async (text, message) => {
  await expect(derive(query(text), people)).rejects.toThrow(message);
});

test.each([
  "1) ; COPY input TO 'out.csv' --",
  "1) AS a, (2",
  "1, 2",
  "1 AS other",
  "1 FROM input UNION SELECT 2",
  "*",
  "COLUMNS('n.*')",
  "unnest({'a': 1, 'b': 2})",
  "$1",
  "",
])("an expression stays in its place: %j", async (text) => {
  await expect(derive(map({ x: text }), people)).rejects.toThrow(/^fields\.x: /);
});

test("an expression takes comments and values", async () => {
  const fields = { a: "n -- the number", b: written`name || '-${"'x"}'`, c: written`${[1, 2]}` };
  expect(await rowsOf(derive(map(fields), people.slice(0, 1)))).toEqual([
    { name: "Ada", n: 1, a: 1, b: "Ada-'x", c: [1, 2] },
  ]);
});

test("a query reads refs beside its input, and twin names are told apart", async () => {
  const text = "SELECT * FROM input JOIN {{ ref('a-b') }} AS other ON other.n = input.n + 1";
  expect(await rowsOf(derive(query(text, ["a-b"]), [{ n: 2 }], [{ n: 1 }]))).toEqual([
    { n: 1, n_1: 2 },
  ]);
});

test("what a query reads is found in its code alone", () => {
  const text = written`SELECT 'ref(''no'')', extract(year FROM '2026-01-01'), input -- FROM 'no.csv'
    FROM ref('a'), REF ( 'a' ), read_csv(['b.csv', 'in/${"c"}.csv'], delim = ';'), read_json(${"d.json"})
    JOIN 'e.parquet' ON x IS DISTINCT FROM 'no.csv'`;
  expect(sourcesOf(text)).toEqual({
    refs: ["a"],
    files: ["b.csv", "in/c.csv", "d.json", "e.parquet"],
    input: "maybe",
  });
});
