import { expect, test } from "vitest";
import { edgesOf, load, loadClean } from "./support.ts";

const CSV = { "shops.csv": "zip,sales\n01234,5\n" };
const SOURCE = "nodes:\n  a: { type: file.source, path: shops.csv }\n";

test("the three spellings give one flow", async () => {
  const flows = [
    `${SOURCE}  b: { type: data.limit, count: 3 }\nedges: [a.data -> b.input]`,
    `${SOURCE}  b: { type: data.limit, config: { count: 3 } }\nedges:\n- a -> b`,
    `
a:
  type: source
  op: file.read
  params: { path: shops.csv }
  outputs: { shops: { type: Table } }
b:
  type: deterministic
  op: data.limit
  params: { count: 3 }
  inputs: { all: { type: Table, from: ref(a.shops) } }
edges: [a.output -> b.input]
`,
  ];
  for (const text of flows) {
    expect((await loadClean(text, CSV)).flow).toEqual({
      id: "p",
      nodes: [
        { id: "a", type: "file.read", data: { path: "shops.csv" } },
        { id: "b", type: "data.limit", data: { count: 3 } },
      ],
      edges: [{ source: "a", target: "b" }],
      layout: {},
    });
  }
});

test("a command keeps its packages and artifacts, and says that its schema is not enforced", async () => {
  const { dataOf, plan, problems } = await load(`
render:
  type: deterministic
  op: cli.run
  params:
    command: >
      dot {{ input }} -Tsvg
      -o charts/{{ chart-name }}.svg
    artifacts:
      - { path: "charts/{{ name }}.svg", type: file }
  nix:
    packages: [graphviz]
    nixpkgs: path:./flake
  inputs:
    graphs:
      type: Table
      schema:
        name: { type: string }
`);
  expect(dataOf("render")).toEqual({
    content: 'dot {{ input.input }} -Tsvg -o charts/{{ input["chart-name"] }}.svg',
    artifacts: [{ path: "charts/{{ name }}.svg", type: "file" }],
    nix: { packages: ["graphviz"], nixpkgs: "path:./flake" },
    runs: "per_row",
  });
  expect(plan.contract).toMatchObject({ write: ["charts/"], nix: ["path:./flake"] });
  expect(problems).toEqual([expect.stringMatching(/:17: A schema only sets the types/)]);
});

test("ports become handles, and indexes decide the order", async () => {
  const loaded = await loadClean(
    `${SOURCE}
  v1.2: { type: data.partition, conditions: { all: [{ field: sales, op: is_null }] } }
  j: { type: data.join, left_key: zip, right_key: zip, right_prefix: r_ }
  k: { type: data.concat }
edges:
  - a -> v1.2
  - v1.2.matching -> j.inputs[1]
  - v1.2.not_matching -> j.left
  - a.output -> k.inputs[10]
  - j.output -> k.inputs[2]
`,
    CSV,
  );
  expect(edgesOf(loaded)).toEqual([
    "v1.2:matching>j:right",
    "v1.2:not_matching>j:left",
    "j>k",
    "a>k",
    "a>v1.2",
  ]);
});

test("a query's refs are edges, and its ports are tables", async () => {
  const loaded = await loadClean(
    `${SOURCE}
  q:
    type: transform.sql
    query: "select 'ref(''x'')' as t from ref('a') -- ref('old')"
  r:
    op: sql.query
    query: with few as (from shops limit {{ most }}) from few
    inputs:
      most: { type: Value, from: ref(s.value) }
      shops: { type: Table, from: ref(a.rows) }
  s: { type: value.literal, value: 1 }
`,
    CSV,
  );
  expect(edgesOf(loaded)).toEqual(["a>q", "a>r", "s>r"]);
  expect(loaded.dataOf("r").query).toBe(
    `with "shops" AS (FROM ref('a')), few as (from shops limit {{ nodes["s"] }}) from few`,
  );
});

test("schemas give a source its types, and the nearest wins", async () => {
  const beside = { zip: { type: "string" }, sales: { type: "string" }, n: { type: "string" } };
  const { dataOf } = await loadClean(
    `
a:
  type: file.csv
  path: shops.csv
  types: { n: integer }
  outputs: { rows: { schema: { sales: { type: number }, n: number } } }
`,
    { ...CSV, "shops.schema.json": JSON.stringify(beside, null, "\t") },
  );
  expect(dataOf("a").types).toEqual({ zip: "string", sales: "number", n: "integer" });
});

test("a fault in a schema's file names both files", async () => {
  const { problems } = await load(SOURCE, { "shops.schema.json": { zip: { type: "strng" } } });
  expect(problems).toEqual([
    expect.stringMatching(/^p.rf.yaml:2: In shops.schema.json:2: .*Did you mean "string"/),
  ]);
});

test("a file beside a pipeline in another folder is pointed to", async () => {
  const { problems, plan } = await load(SOURCE, { "sub/shops.csv": "a\n1\n" }, "sub/p.yaml");
  expect(problems).toEqual([
    expect.stringMatching(/:2, .*write sub\/shops.csv, or run nextviz in sub/),
  ]);
  expect(plan).toBeUndefined();
});

const TWO = "nodes:\n  first: { type: set, value: 1 }\n  b:\n";

test.each([
  [`${TWO}    type: data.limt`, /:3, node "b": .*Did you mean "data.limit"/],
  [
    `${TWO}    type: wait\n    config:\n      secnds: 1`,
    /:6, node "b", setting "secnds": .*"seconds"/,
  ],
  [
    `${TWO}    type: data.sort\n    by:\n    - field: a\n      direction: up`,
    /:7, .*by\[0\].direction/,
  ],
  [`${TWO}    type: preview\n    timeoutMs: soon`, /:5, node "b": "timeoutMs"/],
  [
    `${TWO}    type: preview\n    retry:\n      attempts: 2\n      wait: 1`,
    /:5, node "b": "retry"/,
  ],
  [
    `${TWO}    type: set\n    value: 1\n    params: { value: 2 }`,
    /:6: "value" is also set on line 5/,
  ],
  [`${TWO}    type: custom\n    spec: b.yaml`, /:3, node "b": .*Write it as a file in nodes/],
  [`${TWO}    type: deterministic`, /:3, node "b": .*Add an "op"/],
  [`${TWO}    op: cli.run`, /:3: Give "b" a "command"/],
  [`${TWO}  type: preview`, /:3: Give "b" a "type"/],
  [`${TWO}    type: preview\nc: { type: preview }`, /:5: Indent the node "c"/],
  [`${TWO}    type: preview\negdes: []`, /:5: .*Did you mean "edges"/],
  [`${TWO}    type: preview\nconfig: { env: {} }`, /:5: .*no counterpart/],
  [`${TWO}    type: preview\ncontract:\n  read:\n  - ../up`, /:7: "contract.read\[0\]"/],
  [`${TWO}    type: preview\nedges:\n- first => b`, /:6: Write each edge/],
  [`${TWO}    type: preview\nedges:\n- frist.output -> b`, /:6: .*Did you mean "first"/],
  [`${TWO}    type: preview\nedges:\n- first.not_matching -> b`, /:6: "first" has no output/],
  [`${TWO}    type: preview\nedges:\n- first.error -> b`, /:6: .*onError: route/],
  [`${TWO}    type: preview\nedges:\n- b -> b`, /:3, node "b": .*cycle/],
  [`${TWO}    type: data.join\nedges:\n- first -> b.lft`, /:6: .*Did you mean "left"/],
  [`${TWO}    type: merge\nedges:\n- first -> b.inputs[0]\n- b -> b.inputs[0]`, /:7: Line 6 leads/],
  [`${TWO}    type: preview\n    inputs:\n      x: { form: ref(first.output) }`, /:6, .*"from"/],
  [
    `${TWO}    type: preview\n    outputs: { leads: {} }\nedges: [b.lead -> first]`,
    /:6: .*"leads"/,
  ],
  ["nodes:\n  __proto__: { type: preview }", /:2, .*Choose another id/],
])("%j is refused with its line", async (text, expected) => {
  const { problems, plan } = await load(text);
  expect(problems).toContainEqual(expect.stringMatching(expected));
  expect(plan).toBeUndefined();
});
