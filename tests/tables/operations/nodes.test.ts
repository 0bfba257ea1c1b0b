import { sqlForApproval } from "nextviz";
import { expect, test } from "vitest";
import { chain, graph, node, set } from "../../support/flows.ts";
import { makeProject, outputOf, problemsOf } from "../../support/project.ts";

const start = node("onManual");
const leads = [
  { name: "Ada", score: 9 },
  { name: "Bo", score: null },
  { name: "Cy", score: 3 },
];
const high = { all: [{ field: "score", op: "gt", value: "{{ trigger.least }}" }] };

test("the nodes work together in a run", async () => {
  const nodes = {
    start,
    leads: set(leads),
    split: node("data.partition", { conditions: high }),
    stack: node("data.concat"),
    map: node("data.map", {
      fields: {
        note: "name || '{{ trigger.text }}'",
        text: "{{ trigger.text }}",
        one: 1,
        list: ["{{ trigger.text }}"],
      },
      rename: { name: "who" },
    }),
    mapped: node("data.rows", { limit: 1 }),
    data: node("data.map", { fields: "{{ trigger.fields }}" }),
    asValue: node("data.pull", { field: "x" }),
    none: node("data.limit", { count: 0 }),
    nothing: node("data.pull", { field: "name" }),
    join: node("data.join", { left_key: "name", right_key: "name", join_type: "left" }),
    unique: node("data.dedup", { key: "right_score" }),
    group: node("data.group", {
      aggregations: { names: { op: "join", field: "name", separator: "+" } },
    }),
    names: node("data.pull", { field: "names" }),
    sql: node("data.sql", {
      query:
        "SELECT name, city FROM {{ ref('leads') }} JOIN 'cities.csv' USING (name) WHERE name IN {{ trigger.names }} AND name IN (SELECT name FROM input);",
    }),
    queried: node("data.rows"),
    all: node("data.collect"),
  };
  const edges = `start -> leads, leads -> split, split.not_matching -> stack, split.matching -> stack,
    stack -> map, map -> mapped, stack -> data, data -> asValue, stack -> none, none -> nothing,
    split.matching -> join.right, stack -> join, join -> unique, unique -> group, group -> names,
    stack -> sql, sql -> queried, mapped -> all, asValue -> all, nothing -> all, names -> all, queried -> all`;
  const project = makeProject({
    "flows/main.json": graph(nodes, edges.split(/,\s+/), { contract: { read: ["cities.csv"] } }),
    "cities.csv": "name,city\nAda,London\nCy,Oslo\n",
  });
  const text = "' || score || '";
  const run = await project.run("main", {
    least: "5",
    text,
    fields: { x: "score * 2" },
    names: ["Cy"],
  });
  expect(run.error).toBeUndefined();
  expect(run.output).toEqual([
    [{ who: "Bo", score: null, note: `Bo${text}`, text, one: 1, list: [text] }],
    "score * 2",
    null,
    "Bo+Ada",
    [{ name: "Cy", city: "Oslo" }],
  ]);
});

test("a file with only a header can be summed", async () => {
  const flow = chain({
    start,
    read: node("file.read", { path: "none.csv" }),
    group: node("data.group", {
      aggregations: { n: { op: "count" }, sum: { op: "sum", field: "price" } },
    }),
    rows: node("data.rows"),
  });
  expect(await outputOf(flow, {}, { "none.csv": "name,price\n" })).toEqual([{ n: 0, sum: null }]);
});

test.each([
  ["FROM ref('beside')", 'No path of edges leads here from "beside"'],
  [
    "FROM ref('laeds') WHERE n > {{ trigger.n }}",
    `ref('laeds') names no node. Did you mean "leads"?`,
  ],
  ["FROM ref('sql')", 'No path of edges leads here from "sql"'],
  ["FROM input WHERE n = $1", "would be a parameter"],
])("a check refuses %s", async (query, message) => {
  const nodes = { start, leads: set(leads), beside: set(leads), sql: node("data.sql", { query }) };
  const problems = await problemsOf(
    graph(nodes, ["start -> leads", "start -> beside", "leads -> sql"]),
  );
  expect(problems).toEqual([expect.stringContaining(message)]);
});

test("an approver sees values as literals, so an edit cannot make code of them", async () => {
  const parts = (setting) => (setting === "fields.a" ? ["name || ", { value: "it's" }] : undefined);
  expect(
    await sqlForApproval({ fields: { a: "name || it's", b: "n -- as it is" } }, parts),
  ).toEqual({
    fields: { a: "name || ('it''s')", b: "n -- as it is" },
  });
});
