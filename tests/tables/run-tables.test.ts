import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { afterAll, expect, test, vi } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { openTrial } from "../../lib/durable/open-trial.ts";
import { openRerun } from "../../lib/durable/rerun.ts";
import { carryOut } from "../../lib/engine.ts";
import { asPinned } from "../../lib/server/editor/pin-table.ts";
import { agentProject, calling } from "../agent/support.ts";
import { cliJson, eventually } from "../support/cli.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { tableProject } from "./support.ts";

const LEADS = "name,score\nAda,9\nBo,\nCy,12\n";
const ALL = [
  { name: "Ada", score: 9 },
  { name: "Bo", score: null },
  { name: "Cy", score: 12 },
];
const read = (path = "leads.csv", more = {}) => node("file.read", { path, ...more });
const query = (text, more = {}, options = {}) =>
  node("data.sql", { query: text, ...more }, options);
const first = (count, options) => node("data.limit", { count }, options);
const rows = node("data.rows");

const shared = tableProject({}, afterAll);

function projectWith(files = {}) {
  shared.writeAll({ "leads.csv": LEADS, ...files });
  return shared;
}

test("values come out as they went in, also by way of a kept file", async () => {
  const { output, error } = projectWith();
  const list = JSON.parse(`[
    { "id": 1, "ID": "a", "": 0, "__proto__": { "x": 1 }, "mixed": 1, "n": 1e20, "day": "2026-01-02", "none": null },
    { "id": 2, "ID": "9007199254740993", "": 1, "__proto__": [1e20, null], "mixed": "1", "n": 0.1, "day": "x\\n", "none": null }
  ]`);
  for (const flow of [chain({ rows }), chain({ a: first(9), rows })]) {
    expect(JSON.stringify(await output(flow, list))).toBe(JSON.stringify(list));
    expect(await output(flow, [])).toEqual([]);
    expect(await output(flow, [{ a: 1 }, { b: true }])).toEqual([
      { a: 1, b: null },
      { a: null, b: true },
    ]);
  }
  expect((await error(chain({ rows }), [{ a: 1 }, 2])).message).toContain(
    "item 2 of the list is a number",
  );

  const values = {
    "9007199254740993::BIGINT": "9007199254740993",
    "5::HUGEINT": 5,
    "'nan'::DOUBLE": "NaN",
    "['-inf'::DOUBLE, 1e20, NULL]": ["-Infinity", 1e20, null],
    "0.1::FLOAT": 0.1,
    "12.50::DECIMAL(38, 2)": 12.5,
    "1234567890123456789.123": "1234567890123456789.123",
    "DATE '2026-01-02'": "2026-01-02",
    "TIMESTAMPTZ '2026-01-02 04:04:05.123456+01'": "2026-01-02T03:04:05.123456Z",
    "{ 'a, b': TIMESTAMP '2026-01-02 03:04:05', 'at': 1.5 }": {
      "a, b": "2026-01-02T03:04:05",
      at: 1.5,
    },
    "MAP { 1: 'inf'::DOUBLE }": { 1: "Infinity" },
    "'a\\x00'::BLOB": "a\\x00",
    "INTERVAL 2 DAY": "2 days",
  };
  const select = `SELECT ${Object.keys(values).map((value, at) => `${value} AS c${at}`)}`;
  for (const keepTable of [false, true]) {
    const [row] = await output(chain({ a: query(select, { keepTable }), b: first(1), rows }), []);
    expect(Object.values(row)).toEqual(Object.values(values));
  }
});

test("a chain runs as one query, and its end is written with its schema", async () => {
  const project = projectWith();
  const flow = chain({ a: read(), b: first(5), c: first(2) });
  const run = await project.run(flow);
  const { path, rowCount } = run.output;
  expect([rowCount, run.nodes.b.output.path]).toEqual([2, undefined]);
  expect(project.read(path)).toBe('{"name":"Ada","score":9}\n{"name":"Bo","score":null}\n');
  expect(JSON.parse(project.read(path.replace(".ndjson", ".schema.json")))).toEqual({
    name: { type: "string", required: true },
    score: { type: "integer", required: false },
  });
  expect(readdirSync(project.path(`.nextviz/tables/${run.runId}`))).toHaveLength(2);
  expect(run.audit.map(({ act, gas }) => `${act} ${gas}`)).toEqual([
    "read 0",
    "table 1",
    "table 1",
  ]);

  const forged = await project.error(chain({ rows }), run.output);
  expect(forged).toMatchObject({
    code: "INVALID_INPUT",
    message: expect.stringContaining("not made by this run"),
  });
  const edited = set({ $table: "{{ input.$table }}", path: "leads.csv", columns: [] });
  expect(await project.output(chain({ a: read(), b: first(1), edited, rows }))).toEqual([ALL[0]]);

  const long = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`n${at}`, first(2)]));
  const { nodes, output } = await project.run(chain({ a: read(), ...long, rows }));
  expect([nodes.n46.output.rowCount, nodes.n47.output.rowCount]).toEqual([undefined, 2]);
  expect(output).toEqual(ALL.slice(0, 2));

  const byChance = query("SELECT range AS n, random() AS r FROM range(2000)");
  const conditions = { all: [{ field: "r", op: "gt", value: 0.5 }] };
  const halves = await project.output(
    graph({ a: byChance, p: node("data.partition", { conditions }), x: rows, y: rows }, [
      "a -> p",
      "p.matching -> x",
      "p.not_matching -> y",
    ]),
    [],
  );
  const numbers = [...halves.x, ...halves.y].map(({ n }) => n);
  expect([numbers.length, new Set(numbers).size]).toEqual([2000, 2000]);
});

test("a fused query's failure names the node at fault", async () => {
  const late = `n,pad\n${`1,${"p".repeat(200)}\n`.repeat(30_000)}x,p\n`;
  const { error, output } = projectWith({ "late.csv": late });
  const map = (a) => node("data.map", { fields: { a } });
  const flow = chain({ a: read(), bad: map("CAST(name AS INTEGER)"), good: map("a + 1"), rows });
  expect(await error(flow)).toMatchObject({
    nodeId: "bad",
    message: expect.stringContaining("Ada"),
  });

  const total = (op) => node("data.group", { by: [], aggregations: { t: { op, field: "n" } } });
  expect(await output(chain({ a: read("late.csv"), g: total("max"), rows }))).toEqual([{ t: "x" }]);
  expect(await error(chain({ a: read("late.csv"), g: total("sum"), rows }))).toMatchObject({
    nodeId: "g",
    message: expect.stringContaining("Far down late.csv"),
  });
});

test("SQL reads the contract's files and no others", async () => {
  const project = projectWith({ "data/a.csv": "n\n1\n", ".env": "K=hidden", "b.txt": "hidden" });
  symlinkSync(project.path(".env"), project.path("data/link.txt"));
  const flowOf = (from) =>
    chain({ q: query(`SELECT * FROM ${from}`), rows }, { contract: { read: ["data"] } });
  expect(await project.output(flowOf("read_csv('data/a.csv')"), [])).toEqual([{ n: 1 }]);
  for (const [file, said] of [
    ["b.txt", '"read": ["data", "b.txt"]'],
    [".env", "never reachable"],
    ["data/link.txt", "never reachable"],
    ["../b.txt", "outside the project"],
    ["data/*", "no wildcards"],
  ]) {
    expect(await project.error(flowOf(`read_text('${file}')`), [])).toMatchObject({
      code: "PERMISSION_DENIED",
      message: expect.stringContaining(said),
    });
  }
});

test("endless work is stopped by gas, the timeout or the size of a list", async () => {
  const { error, path } = projectWith();
  const endless = "SELECT range AS n FROM range(1000000000000)";
  const write = node("file.write", { path: "out.csv" });
  for (const nodes of [{ q: query(endless) }, { q: query(endless), write }]) {
    expect((await error(chain(nodes, { contract: { gas: 20 } }), [])).code).toBe("OUT_OF_GAS");
  }
  expect(existsSync(path("out.csv"))).toBe(false);
  const sum = query(`SELECT sum(hash(n)) FROM (${endless})`, {}, { timeoutMs: 400 });
  expect(await error(chain({ sum, rows }), [])).toMatchObject({ code: "TIMEOUT", nodeId: "sum" });
  expect(await error(chain({ q: query(endless), rows }), [])).toMatchObject({
    code: "LIMIT_EXCEEDED",
    message: expect.stringContaining('Set a "limit"'),
  });
});

test("a cancelled write leaves the old file whole", async () => {
  const project = projectWith({ "out/a.csv": "old" });
  const jobs = vi.spyOn(await project.engine().engine(), "run");
  const stop = new AbortController();
  const q = query("SELECT sum(hash(range)) AS n FROM range(1000000000000)");
  const write = node("file.write", { path: "out/a.csv" });
  const running = project.run(chain({ q, write }), [], { signal: stop.signal });
  await eventually(() => expect(jobs.mock.lastCall[1].job.task).toBe("write"));
  stop.abort();
  expect((await running).status).toBe("cancelled");
  await expect(jobs.mock.results.at(-1).value).rejects.toThrow();
  expect([readdirSync(project.path("out")), project.read("out/a.csv")]).toEqual([["a.csv"], "old"]);
});

test("a table is found, however it comes to a node", async () => {
  const { output, error } = projectWith();
  const fed = { one: set(1), a: read(), limit: node("data.limit"), rows };
  const edges = ["one -> limit.count", "a -> limit", "limit -> rows"];
  expect(await output(graph(fed, edges))).toEqual([ALL[0]]);
  expect(await output(chain({ stack: node("data.concat"), rows }), ALL)).toEqual(ALL);

  const loop = node("loopStart", { items: "{{ input }}", batchSize: 2 });
  const end = node("loopEnd", { loop: "loop" });
  expect(await output(chain({ a: read(), loop, b: first(1), end, rows }))).toEqual([
    ALL[0],
    ALL[2],
  ]);
  const lookalikes = [{ $table: "x", columns: [] }];
  expect(await output(chain({ rows }), lookalikes)).toEqual(lookalikes);

  const names = code("return input.map((row) => row.name)");
  expect((await error(chain({ a: read(), names }))).message).toContain("Put a data.rows before");
  const echo = node("shell", { content: "printf %s ${1}" });
  expect((await output(chain({ echo: set({ $table: "users" }), sh: echo }))).stdout).toBe(
    '{"$table":"users"}',
  );
});

test("a query may name any column of an empty list", async () => {
  const { output, error } = projectWith();
  const totals = query(
    "SELECT count(*) AS n, sum(score) AS sum FROM input AS i WHERE i.name LIKE 'A%'",
  );
  expect(await output(chain({ totals, rows }), [])).toEqual([{ n: 0, sum: null }]);
  const joined = query(
    "SELECT name, city FROM ref('a') LEFT JOIN input USING (name) ORDER BY name LIMIT 1",
  );
  expect(await output(chain({ a: read(), none: set([]), joined, rows }))).toEqual([
    { name: "Ada", city: null },
  ]);
  expect(await output(chain({ all: query("FROM input") }), [])).toMatchObject({
    columns: [],
    rowCount: 0,
  });
  expect((await error(chain({ q: query("FROM leads") }), [])).message).toContain("ref('node-id')");
});

test("a table goes into a subflow and out of it, under the caller's contract", async () => {
  const { output, error } = projectWith({
    "flows/top.json": chain({ a: first(1) }),
    "flows/reader.json": chain({ a: read() }),
  });
  const call = (flow) => node("subflow", { flow });
  expect(await output(chain({ a: call("reader"), b: call("top"), rows }))).toEqual([ALL[0]]);
  const denied = await error(chain({ a: call("reader"), rows }, { contract: { read: [] } }));
  expect(denied.code).toBe("PERMISSION_DENIED");
});

test("a table outlasts its process, its source and the run that made it", async () => {
  const project = projectWith();
  const engine = project.engine();
  const gate = set("{{ input }}", { needsUserApproval: true });
  const waiting = await project.run(chain({ a: read(), b: first(2), gate, rows }));
  await engine.flush();
  project.write("leads.csv", "other\n1\n");
  await cliJson(project, "runs", "approve", waiting.runId);
  const done = await engine.history.run(waiting.runId);
  expect(done.output).toEqual(ALL.slice(0, 2));

  const rerun = await openRerun(engine, waiting.runId, { nodeId: "rows" });
  rmSync(project.path(`.nextviz/tables/${waiting.runId}`), { recursive: true });
  const again = await carryOut(engine, rerun);
  expect(again.output).toEqual(done.output);
  expect(project.read(again.nodes.b.output.path)).toContain("Ada");

  const stale = await carryOut(engine, await openRerun(engine, waiting.runId, { nodeId: "b" }));
  expect(stale.error).toMatchObject({
    nodeId: "a",
    message: expect.stringContaining("leads.csv has changed"),
  });

  project.write("leads.csv", LEADS);
  await project.output(
    chain({ a: read(), b: first(1), c: node("file.write", { path: "leads.csv" }) }),
  );
  expect(project.read("leads.csv")).toBe("name,score\nAda,9\n");
});

test("a trial writes out its target, which is pinned and mocked as rows", async () => {
  const project = projectWith();
  const engine = project.engine();
  const { plan } = await engine.registry.flow(
    project.save(chain({ a: read(), b: first(1), rows })),
  );
  const trial = async (order) =>
    carryOut(engine, await openTrial(engine, plan, { payload: {}, mocks: new Map(), ...order }));

  const upTo = await trial({ part: { extent: "upTo", nodeId: "a" } });
  const { runId } = upTo;
  const { events } = await engine.history.unseal(runId);
  expect(await asPinned(engine, { runId, events }, upTo.output)).toEqual(ALL);
  expect((await trial({ part: { extent: "from", nodeId: "b", runId } })).output).toEqual([ALL[0]]);
  const mocked = await trial({ mocks: new Map([["a", { output: [ALL[2]] }]]) });
  expect([mocked.nodes.a.output.rowCount, mocked.output]).toEqual([1, [ALL[2]]]);
});

test("files go with their run, and show no secret once it has finished", async () => {
  vi.stubEnv("NEXTVIZ_HISTORY_RUNS", "1");
  const project = tableProject({ ".env.nextviz": "TOKEN=very-secret" });
  const list = set([{ token: "{{ secrets.TOKEN }}" }]);
  const run = await project.run(chain({ a: list, b: first(1) }));
  await project.engine().idle();
  const folder = `.nextviz/tables/${run.runId}`;
  for (const name of readdirSync(project.path(folder))) {
    expect(project.read(`${folder}/${name}`)).not.toContain("very-secret");
  }
  expect(project.read(run.output.path)).toBe('{"token":"[masked]"}\n');

  const engine = project.engine();
  const ask = set(1, { needsUserApproval: true });
  for (const action of ["cancel", "approve"]) {
    const { runId } = await project.run(chain({ a: list, b: node("data.rows"), ask }));
    const own = `.nextviz/tables/${runId}`;
    project.write(`${own}/left-by-a-crash.ndjson.tmp`, "very-secret");
    const shown = () =>
      readdirSync(project.path(own)).filter((name) =>
        project.read(`${own}/${name}`).includes("very-secret"),
      );
    expect(shown()).toHaveLength(2);
    const resumed = await controlRun(
      engine,
      runId,
      action === "cancel" ? { action } : { action, by: "tester" },
    );
    if (resumed) await carryOut(engine, resumed);
    await engine.idle();
    expect(shown(), action).toEqual([]);
  }

  mkdirSync(project.path(".nextviz/tables/orphan"));
  await eventually(async () => {
    await project.run(chain({ a: set(1) }));
    await project.engine().flush();
    expect(readdirSync(project.path(".nextviz/tables"))).toEqual([]);
  });
});

test("a custom node uses tables, even where there is no store", async () => {
  vi.stubEnv("VERCEL", "1");
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const source = `import { defineNode } from "nextviz";
    export default defineNode({ type: "sizes", category: "processing", description: "", table: "custom",
      execute: (_, input, { tables }) => tables.build((async function* () {
        for await (const batch of tables.batches(input, 2)) yield [{ size: batch.length }];
      })()),
    });`;
  const project = tableProject({ "leads.csv": LEADS, "nodes/sizes.ts": source });
  const sizes = await project.output(chain({ a: read(), b: node("sizes"), rows }));
  expect(sizes).toEqual([{ size: 2 }, { size: 1 }]);
  expect(existsSync(project.path(".nextviz/tables"))).toBe(false);
});

test("a model is told the rows of a tool's table", async () => {
  const files = { "leads.csv": LEADS };
  const { run, told } = await agentProject(
    [calling(["leads", {}]), "Done."],
    { leads: read() },
    { files },
  );
  expect((await run()).error).toBeUndefined();
  expect(JSON.parse(told()[0])).toEqual({ rowCount: 3, rows: ALL });
});
