import { chmodSync, readdirSync, statSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { toBinary } from "../../../lib/data/binary.ts";
import { chain, node, set } from "../../support/flows.ts";
import { contractOf, problemsOf } from "../../support/project.ts";
import { tableProject } from "../support.ts";

const read = (data) => node("file.read", data);
const write = (path, more) => node("file.write", { path, ...more });
const rows = node("data.rows");

const project = tableProject({}, afterAll);

async function run(nodes, payload = undefined, more = undefined) {
  const { output, error } = await project.run(chain(nodes, more), payload);
  return error ?? output;
}

test("a path is what the contract is inferred from", async () => {
  const flow = chain({ a: node("file.csv", { path: "in/a.csv" }), b: write("out/{{ 1 }}.csv") });
  expect(await contractOf(flow)).toMatchObject({ read: ["in/a.csv"], write: ["out/"] });
});

test("an upload is read without a permission, and text from outside opens no file", async () => {
  project.writeAll({ "private.csv": "secret\nhidden\n" });
  const file = toBinary(Buffer.from("a;b\n1,5;é\n", "latin1"), "text/csv", "../sheet.csv");
  const table = [{ a: 1.5, b: "é" }];
  for (const [path, payload] of [
    ["{{ input.body.file }}", { body: { file } }],
    ["{{ input.body }}", { body: "a,b\n1.5,é" }],
    [undefined, file],
    [undefined, { form_data: { name: "Ada", sheet: [file] } }],
    [undefined, { body: JSON.stringify(table) }],
    [undefined, { body: table }],
  ]) {
    expect(await run({ a: read({ path }), rows }, payload)).toEqual(table);
  }

  const named = { body: "private.csv" };
  expect(await run({ a: read({}), rows }, named)).toEqual([]);
  const fromBody = { a: read({ path: "{{ input.body }}" }), rows };
  expect(await run(fromBody, named)).toMatchObject({ code: "PERMISSION_DENIED" });
  expect((await run(fromBody, { body: null })).message).toContain("Was a file sent?");
  expect((await run({ a: read({}) }, { body: { file, other: file } })).message).toContain(
    "2 files",
  );
});

test("a path is never a glob", async () => {
  project.writeAll({
    "a[1].csv": "n\n1\n",
    "a1.csv": "n\n2\n",
    "x=1/?.csv": "x\n3\n",
    "x=1/b.csv": "x\n4\n",
  });
  expect(await run({ a: read({ path: "a[1].csv" }), rows })).toEqual([{ n: 1 }]);
  const contract = { read: ["x=1/"] };
  const at = (path) => run({ a: read({ path: "{{ input.path }}" }), rows }, { path }, { contract });
  expect(await at("x=1/?.csv")).toEqual([{ x: 3 }]);
  expect((await at("x=1/*.csv")).message).toBe("There is no file x=1/*.csv.");
  expect(await problemsOf(chain({ a: read({ path: "*.csv" }) }))).toEqual([
    expect.stringContaining("A path names one file"),
  ]);
});

test("what is written reads back the same", async () => {
  const flat = [
    { text: 'a,"b"\n\tc', zip: "01234", n: -2, x: 0.1, ok: true },
    { text: "", zip: null, n: null, x: 1e21, ok: false },
  ];
  const nested = flat.map((row) => ({ ...row, tags: [1, { a: "b" }] }));
  const tables = { csv: flat, tsv: flat, json: nested, jsonl: nested, parquet: nested };
  for (const [extension, table] of Object.entries(tables)) {
    const path = `made/new/t.${extension}`;
    expect(await run({ a: set(table), b: write(path) })).toEqual({ path, rowCount: 2 });
    expect(await run({ a: read({ path }), rows })).toEqual(table);
    await run({ a: set([]), b: write(`none.${extension.replace("parquet", "csv")}`) });
  }
  expect([project.read("none.csv"), JSON.parse(project.read("none.json"))]).toEqual(["", []]);

  const query = "select 12345678901234567890123::hugeint as n, {a: [1]} as s";
  await run({ a: set([{}]), q: node("data.sql", { query }), b: write("big.parquet") });
  await run({ a: read({ path: "big.parquet" }), b: write("big.csv") });
  expect(project.read("big.csv")).toBe('n,s\n12345678901234567890123,"{""a"":[1]}"\n');
});

test("a Parquet column that is stated to be an integer is not rounded", async () => {
  await run({ a: set([{ whole: "2", part: 1.5 }]), b: write("parts.parquet") });
  const reading = (types) => run({ a: read({ path: "parts.parquet", types }), rows });
  expect(await reading({ whole: "integer" })).toEqual([{ whole: 2, part: 1.5 }]);
  expect((await reading({ part: "integer" })).message).toContain('"part" has a fraction');
});

test("a whole number is written with no fraction", async () => {
  const a = set([{ n: 12 }, { n: -1.5 }]);
  for (const path of ["n.csv", "n.ndjson"]) await run({ a, b: write(path) });
  expect(project.read("n.csv") + project.read("n.ndjson")).toBe(
    'n\n12\n-1.5\n{"n":12}\n{"n":-1.5}\n',
  );
});

test("with keepTable, a file's rows are read at once", async () => {
  project.write("kept.csv", "n\n1\n");
  const a = read({ path: "kept.csv", keepTable: true });
  expect(await run({ a, rows, count: set("{{ nodes.a.rowCount }}") })).toBe(1);
});

test("written text cannot become a formula", async () => {
  const texts = ["=1+1", "+49", "-a", "@b", "\tc", "\rd", "-2.5", "e=f"];
  const a = set(texts.map((text) => ({ "=h": text, n: -2 })));
  await run({ a, b: write("a.csv") });
  const cells = ["'=1+1", "'+49", "'-a", "'@b", "'\tc", `"'\rd"`, "-2.5", "e=f"];
  expect(project.read("a.csv")).toBe(`'=h,n\n${cells.map((cell) => `${cell},-2\n`).join("")}`);
  await run({ a, b: write("a.csv", { escapeFormulas: false }) });
  expect(project.read("a.csv")).toMatch(/^=h,n\n=1\+1,-2\n/);
});

test("a failed write leaves the old file whole, and a good one keeps its mode", async () => {
  const ragged = `a,b\n${`1,${"x".repeat(500)}\n`.repeat(600)}1,2,3\n`;
  project.writeAll({ "in.csv": ragged, "out/a.csv": "old" });
  chmodSync(project.path("out/a.csv"), 0o640);
  expect(await run({ a: read({ path: "in.csv" }), b: write("out/a.csv") })).toMatchObject({
    nodeId: "a",
    message: expect.stringContaining("in.csv, line 602: This row has 3 fields"),
  });
  expect([readdirSync(project.path("out")), project.read("out/a.csv")]).toEqual([["a.csv"], "old"]);

  const a = set([{ n: 1 }]);
  expect((await run({ a, b: write("out/a.xlsx") })).message).toContain("does not tell a format");
  await run({ a, b: write("out/a.csv") });
  expect(statSync(project.path("out/a.csv")).mode & 0o777).toBe(0o640);
});

test("groups that first show far down a large file come last, in their order", async () => {
  const top = "b,\na,\n".repeat(5000);
  const bulk = `a,${"x".repeat(10_000)}\n`.repeat(3300);
  project.writeAll({ "in.csv": `key,note\n${top}${bulk}z,\nc,\ny,\n` });
  const g = node("data.group", { by: "key", aggregations: { n: { op: "count" } } });
  const found = await run({ a: read({ path: "in.csv" }), g, rows });
  expect(found.map(({ key, n }) => `${key} ${n}`)).toEqual([
    "b 5000",
    "a 8300",
    "z 1",
    "c 1",
    "y 1",
  ]);
});

test("a query of some columns tells a late empty cell from a blank row, and keeps a late code", async () => {
  const top = `id,n,note\n${`1,5,${"x".repeat(500)}\n`.repeat(600)}`;
  project.writeAll({ "gaps.csv": `${top},,\n2,,\n , , \n`, "codes.csv": `${top}007,6,\n` });
  const s = node("data.select", { fields: ["n"] });
  const gaps = await run({ a: read({ path: "gaps.csv" }), s, rows });
  expect(gaps.slice(599)).toEqual([{ n: 5 }, { n: null }]);

  const f = node("data.filter", { conditions: { field: "n", op: "gt", value: 5 } });
  const codes = await run({ a: read({ path: "codes.csv" }), f, rows });
  expect(codes).toEqual([{ id: "007", n: 6, note: null }]);
});

/** A thread of DuckDB's begins at 8 MB, which is inside the quotes. */
const withRowsInQuotes = (line) =>
  `id,note\n${`1,${"x".repeat(500)}\n`.repeat(15_000)}2,"${line.repeat(1.2e6 / line.length)}"\n3,last\n`;

test("a query that stops early takes no line inside quotes for a row", async () => {
  project.writeAll({ "in.csv": withRowsInQuotes("4,abcdefghijklmnopq\n") });
  const ids = node("data.select", { fields: ["id"] });
  const late = node("data.filter", { conditions: { field: "id", op: "gt", value: 2 } });
  const limit = (count, offset) => node("data.limit", { count, offset });
  const sql = (query) => node("data.sql", { query });
  const chains = [
    { l: limit(1, 15_001), ids, rows },
    { late, l: limit(1), ids, rows },
    {
      m: node("data.map", { fields: { n: "row_number() over ()" } }),
      l: limit(1, 15_001),
      ids,
      rows,
    },
    { q: sql("SELECT id FROM input WHERE id > 2 LIMIT 1"), rows },
    { q: sql("SELECT 3 AS id WHERE NOT EXISTS (FROM input WHERE id = 4)"), rows },
    { q: sql("SELECT id FROM input WHERE id > 2"), r: node("data.rows", { limit: 1 }) },
  ];
  const a = read({ path: "in.csv" });
  const found = [];
  for (const nodes of chains) found.push(await run({ a, ...nodes }));
  expect(found).toEqual(chains.map(() => [{ id: 3 }]));
  expect(await run({ a, late, p: node("data.pull", { field: "id" }) })).toBe(3);
});

test("a query of a whole file neither counts a line inside quotes nor holds it to a type", async () => {
  const lines = { "typed.csv": "4,abcdefghijklmnopq\n", "text.csv": "x,abcdefghijklmnopq\n" };
  const g = node("data.group", { aggregations: { total: { op: "sum", field: "id" } } });
  for (const [path, line] of Object.entries(lines)) {
    project.write(path, withRowsInQuotes(line));
    expect(await run({ a: read({ path }), g, rows })).toEqual([{ total: 15_005 }]);
  }
});

test("a late ragged row is reported by a query of one column, or of none", async () => {
  const top = `a,b,c\n${`1,2,${"x".repeat(500)}\n`.repeat(600)}`;
  project.writeAll({ "long.csv": `${top}1,2,3,4\n1,2,3\n`, "short.csv": `${top}1,2` });
  const s = node("data.select", { fields: ["a"] });
  const g = node("data.group", { aggregations: { n: { op: "count" } } });
  for (const path of ["long.csv", "short.csv"]) {
    for (const step of [s, g]) {
      const { message } = await run({ a: read({ path }), step, rows });
      expect(message).toContain(`${path}, line 602: This row has`);
    }
  }
});

test("a late quote that is never closed is an error under a limit too", async () => {
  const top = `a,b\n${`1,${"x".repeat(500)}\n`.repeat(600)}2,"closed,\n"\n`;
  project.writeAll({ "open.csv": `${top}3,"say ""hi""\n4,lost\n` });
  const l = node("data.limit", { count: 1000 });
  const { message } = await run({ a: read({ path: "open.csv" }), l, rows });
  expect(message).toContain("open.csv, line 604: A quote that opens here is never closed");
});
