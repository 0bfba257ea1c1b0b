import { afterAll, expect, test } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { carryOut } from "../../lib/engine.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const read = node("file.read", { path: "in.csv" });
const end = node("loopEnd", { loop: "loop" });
const loop = (data = {}) => node("loopStart", { items: "{{ input }}", ...data });
const numbers = (count) => [...Array(count).keys()];
const csvOf = (count) =>
  `n,text\n${numbers(count)
    .map((n) => `${n},some text\n`)
    .join("")}`;

const shared = makeProject({}, afterAll);

function projectWith(files) {
  for (const [file, content] of Object.entries(files)) shared.write(file, content);
  return shared;
}

async function approve({ engine }, runId) {
  return carryOut(engine(), await controlRun(engine(), runId, { action: "approve", by: "tester" }));
}

test("a loop walks a table row by row or in batches", async () => {
  const sum = node("data.group", { by: [], aggregations: { sum: { op: "sum", field: "n" } } });
  const project = projectWith({
    "in.csv": csvOf(250),
    "flows/rows.json": chain({ read, loop: loop({ concurrency: 7 }), n: set("{{ n }}"), end }),
    "flows/fed.json": graph(
      { read, loop: node("loopStart", { batchSize: 100 }), size: set("{{ item.length }}"), end },
      ["read -> loop.items", "loop -> size", "size -> end"],
    ),
    "flows/sums.json": chain({
      read,
      loop: loop({ batchSize: 100, concurrency: 2 }),
      sum,
      pull: node("data.pull", { field: "sum" }),
      end,
    }),
    "flows/empty.json": chain({
      read,
      none: node("data.limit", { count: 0 }),
      loop: loop(),
      n: set(1),
      end,
    }),
    "flows/forged.json": chain({ loop: loop(), n: set("{{ item }}"), end }),
  });
  expect((await project.run("rows")).output).toEqual(numbers(250));
  expect((await project.run("fed")).output).toEqual([100, 100, 50]);
  expect((await project.run("sums")).output).toEqual([4950, 14_950, 11_225]);
  expect(await project.run("empty")).toMatchObject({
    output: [],
    nodes: { n: { status: "skipped" } },
  });
  const forged = { $table: "x", columns: [], rowCount: 1, path: "in.csv" };
  expect((await project.run("forged", forged)).error.code).toBe("INVALID_INPUT");
});

test("a batch keeps its columns' types, whatever its own values are", async () => {
  const project = projectWith({
    "in.csv": "day,n\n2024-01-31,1\n2024-02-29,\n",
    "flows/main.json": chain({
      read,
      dated: node("data.map", { fields: { day: "day::date" } }),
      loop: loop({ batchSize: 1 }),
      map: node("data.map", { fields: { day: "day + 1", n: "coalesce(n, 0) * 2" } }),
      rows: node("data.rows"),
      end,
    }),
  });
  const { error, output } = await project.run("main");
  expect(error).toBeUndefined();
  expect(output).toEqual([[{ day: "2024-02-01", n: 2 }], [{ day: "2024-03-01", n: 0 }]]);
});

test("a walk puts no rows in the journal", async () => {
  const project = projectWith({
    "in.csv": csvOf(20_000),
    "flows/main.json": chain({
      read,
      loop: loop({ batchSize: 5000 }),
      last: node("data.sort", { by: [{ field: "n", direction: "desc" }] }),
      pull: node("data.pull", { field: "n" }),
      end,
    }),
  });
  const { runId, output } = await project.run("main");
  expect(output).toEqual([4999, 9999, 14_999, 19_999]);
  expect((await project.engine().history.lines(runId)).join().length).toBeLessThan(20_000);
});

test("after each wait it goes on at the right pass, over the rows that it began with", async () => {
  const project = projectWith({
    "in.csv": csvOf(5),
    "flows/main.json": chain({
      read,
      loop: loop({ batchSize: 2, concurrency: 2 }),
      ask: set("{{ item[0].n }}", { needsUserApproval: true }),
      end,
    }),
  });
  let run = await project.run("main");
  project.write("in.csv", "other\n1\n");
  let approvals = 0;
  for (; run.status === "waiting"; approvals++) run = await approve(project, run.runId);
  expect([approvals, run.output]).toEqual([3, [0, 2, 4]]);

  project.write("in.csv", csvOf(5));
  project.write(
    "flows/main.json",
    chain({ read, loop: loop({ batchSize: 2 }), ask: set("{{ item[0].n }}"), end }),
  );
  expect(run.gasUsed).toBe((await project.run("main")).gasUsed);
});

test("a table from the middle of a chain is computed once, too", async () => {
  const project = projectWith({
    "in.csv": csvOf(2),
    "flows/main.json": chain({
      read,
      first: node("data.pull", { field: "n" }),
      loop: loop({ items: "{{ nodes.read }}" }),
      ask: set("{{ n }}", { needsUserApproval: true }),
      end,
    }),
  });
  const { runId } = await project.run("main");
  project.write("in.csv", "n,text\n7,a\n8,b\n");
  await approve(project, runId);
  expect((await approve(project, runId)).output).toEqual([0, 1]);
});
