import { describe, expect, test } from "vitest";
import { derive, filter, group, join, map, rowsOf, sort } from "./support.ts";

const run = (...given) => rowsOf(derive(...given));
const people = [
  { id: 1, name: "Ada", score: 9, tags: ["a"], active: true },
  { id: null, name: "Bo", score: 7, tags: [], active: false },
];

describe("join", () => {
  const left = [
    { id: 1, name: "Ada" },
    { id: null, name: "Bo" },
  ];
  const right = [
    { ref: null, name: "none", n: 0 },
    { ref: 1, name: "one", n: 1 },
    { ref: 2, name: "two", n: 2 },
  ];

  test("a full join keeps the key of a right row, and nulls match nothing", async () => {
    expect(await run(join("id", "ref", { join_type: "full" }), left, right)).toEqual([
      { id: 1, name: "Ada", right_name: "one", n: 1 },
      { id: null, name: "Bo", right_name: null, n: null },
      { id: null, name: null, right_name: "none", n: 0 },
      { id: 2, name: null, right_name: "two", n: 2 },
    ]);
  });

  test("a prefix goes before every right column", async () => {
    expect(await run(join("id", "ref", { right_prefix: "r." }), left, right)).toEqual([
      { id: 1, name: "Ada", "r.name": "one", "r.n": 1 },
    ]);
  });

  test("a number matches numeric text, and other text survives a right join", async () => {
    const texts = ["01", " 1.0", "1.4", "x"].map((ref, n) => ({ ref, n }));
    const rows = await run(
      join("id", "ref", { join_type: "right" }),
      [{ id: 1, hit: true }],
      texts,
    );
    expect(rows.map(Object.values)).toEqual([
      ["1", true, 0],
      ["1", true, 1],
      ["1.4", null, 2],
      ["x", null, 3],
    ]);
  });

  test("long ids match by all their digits, and several keys must all match", async () => {
    const ids = derive(map({ id: "9007199254740992 + k" }), [
      { k: 0, z: "a" },
      { k: 1, z: "a" },
      { k: 1, z: "b" },
    ]);
    const rows = await run(join(["id", "z"], ["ref", "y"]), ids, [
      { ref: "9007199254740993", y: "a" },
    ]);
    expect(rows).toEqual([{ k: 1, z: "a", id: "9007199254740993" }]);
  });

  test.each([
    ["inner", left, [], []],
    ["left", left, [], left],
    ["left", [], right, []],
    ["right", [], [{ ref: 1, n: 2 }], [{ id: 1, n: 2 }]],
    ["full", [], [], []],
  ])("a %s join takes an empty list", async (join_type, one, other, expected) => {
    expect(await run(join("id", "ref", { join_type }), one, other)).toEqual(expected);
  });
});

test("a sum of integers is exact, and an average is a fraction", async () => {
  const rows = [
    { n: Number.MAX_SAFE_INTEGER, m: 1 },
    { n: 2, m: 2 },
    { n: null, m: null },
  ];
  expect(await run(group([], { n: "sum n", m: "avg m" }), rows)).toEqual([
    { n: "9007199254740993", m: 1.5 },
  ]);
});

test("numbers sort by size even beside text", async () => {
  const rows = await run(
    sort("n"),
    [10, "n/a", null, 9, "-", 100].map((n) => ({ n })),
  );
  expect(rows.map(({ n }) => n)).toEqual([9, 10, 100, "-", "n/a", null]);
});

test("an empty list goes through every operation", async () => {
  let table = [];
  for (const operation of [
    filter("a", "gt", 1),
    map({ b: "a * 2" }, { c: "d" }),
    sort("b"),
    { op: "dedup", key: ["e"], keep: "first" },
  ]) {
    table = await derive(operation, table);
  }
  expect(await run(group(["a"], { n: "count *" }), table)).toEqual([]);
  expect(await run(group([], { n: "count *", sum: "sum a", all: "collect a" }), table)).toEqual([
    { n: 0, sum: null, all: [] },
  ]);
  expect(
    await run({ op: "concat" }, derive({ op: "select", fields: ["n"] }, table), [{ n: 1 }]),
  ).toEqual([{ n: 1 }]);
});

test("rows with no columns are still rows", async () => {
  expect(await run(map({ n: "row_number() over ()" }), [{}, {}])).toEqual([{ n: 1 }, { n: 2 }]);
  expect(await run({ op: "dedup", key: [], keep: "first" }, [{}, {}])).toEqual([{}]);
});

test("concat loses no column and no value", async () => {
  const first = [{ n: 1, text: 2.5, any: [1], id: 1 }];
  const second = [{ n: 0.5, text: "007", any: "x", ID: true }];
  expect(await run({ op: "concat" }, first, second)).toEqual([
    { n: 1, text: "2.5", any: [1], id: 1, ID: null },
    { n: 0.5, text: "007", any: "x", id: null, ID: true },
  ]);
  const long = derive(map({ n: "9007199254740993" }), first);
  await expect(run({ op: "concat" }, long, second)).rejects.toThrow(
    '9007199254740993 in "n" would lose digits',
  );
});

test("a map replaces in place, sees earlier fields, and renames last", async () => {
  const operation = map(
    { a: "a + 1", _o0: '"b.c" * 2', more: "_o0 + a" },
    { a: "b.c", "b.c": "a" },
  );
  const rows = await run(operation, derive(sort("a"), [{ a: 1, "b.c": 5 }]));
  expect(rows.map(Object.entries)).toEqual([
    [
      ["b.c", 2],
      ["a", 5],
      ["_o0", 10],
      ["more", 11],
    ],
  ]);
});

test("a map can make several rows of one, in order", async () => {
  const sorted = derive(sort("n", "desc"), [{ n: 1 }, { n: 2 }]);
  const rows = await run(map({ part: "unnest(['b', 'a'])" }), sorted);
  expect(rows.map(({ n, part }) => n + part)).toEqual(["2b", "2a", "1b", "1a"]);
});

test.each([
  [sort("scroe"), 'by[0].field: The table has no column "scroe". Did you mean "score"?'],
  [
    { op: "select", fields: ["id", "Name"] },
    'fields[1]: The table has no column "Name". Did you mean "name"?',
  ],
  [{ op: "select", fields: ["id", "id"] }, 'fields: Two columns would be named "id".'],
  [
    { op: "filter", conditions: { any: [{ field: "score", op: "gt", value: "abc" }] } },
    'conditions.any[0].value: "score" holds numbers, which "gt" cannot compare with the text "abc".',
  ],
  [
    filter("tags", "starts_with", "a"),
    'conditions.op: "tags" holds lists, which "starts_with" cannot test.',
  ],
  [filter("active", "equals", "true"), "Write true or false without quotes."],
  [
    group([], { total: "sum name" }),
    'aggregations.total.field: "name" holds text, and "sum" needs numbers.',
  ],
  [group([], { total: "sum *" }), 'Name the column that "sum" is to work on.'],
  [group(["id"], { id: "count *" }), 'aggregations: Two columns would be named "id".'],
  [
    join("tags", "id"),
    'right_key: On the left "tags" holds lists, and on the right "id" holds numbers',
  ],
  [join(["id", "name"], "id"), 'right_key: Name as many columns as "left_key" does: 2.'],
  [join("id", "nmae"), 'right_key: The right table has no column "nmae". Did you mean "name"?'],
  [map({}, { id: "name" }), 'rename: Two columns would be named "name".'],
  [
    map({ a: "1", b: "scroe * 2" }),
    'fields.b: The table has no column "scroe". Did you mean "score"?',
  ],
  [
    map({ b: "name * 2" }),
    "fields.b: No function matches the given name and argument types '*(VARCHAR, INTEGER_LITERAL)'",
  ],
  [map({ b: "sum(score)" }), "fields.b: A field is computed for each row, and cannot aggregate."],
])("a fault names its setting: %#", async (operation, message) => {
  await expect(derive(operation, people, people)).rejects.toThrow(message);
});
