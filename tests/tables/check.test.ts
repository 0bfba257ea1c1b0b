import { readdirSync, symlinkSync } from "node:fs";
import { afterAll, describe, expect, test, vi } from "vitest";
import { checkTables } from "../../lib/server/check-tables.ts";
import { cli } from "../support/cli.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { tableProject } from "./support.ts";

const LEADS = "name,status,score\nAda,active,9\nBo,lost,7\n";
const SCROE = 'The table has no column "scroe". Did you mean "score"?';

const read = (path = "leads.csv", more = {}) => node("file.read", { path, ...more });
const sort = (field, options = {}) => node("data.sort", { by: [{ field }] }, options);
const where = (field, op, value) => ({ conditions: { all: [{ field, op, value }] } });
const sql = (query) => node("data.sql", { query });

const shared = tableProject({}, afterAll);

function checker(files = {}, project = shared) {
  project.writeAll({ "leads.csv": LEADS, ...files });
  async function check(flow, signal = undefined) {
    const loaded = await project.engine().registry.flow(project.save(flow));
    const checked = await checkTables(project.engine(), loaded, signal);
    return {
      problems: checked?.problems.map(({ nodeId, setting, message }) => [nodeId, setting, message]),
      columns: (id) =>
        checked.nodes.get(id).output.columns?.map((each) => `${each.name} ${each.type}`),
    };
  }
  return { ...project, check, faults: async (flow) => (await check(flow)).problems };
}

describe("columns", () => {
  test("follow a file and a list through every operation", async () => {
    const { check, run } = checker();
    const flow = graph(
      {
        a: read(),
        b: set([{ state: "active", weight: 1.5 }]),
        join: node("data.join", { left_key: "status", right_key: "state" }),
        map: node("data.map", { fields: { points: "score * weight" }, rename: { name: "who" } }),
        split: node("data.partition", where("points", "gt", 1)),
        dedup: node("data.dedup", { key: "who" }),
        pick: node("data.select", { fields: ["who", "points"] }),
        both: node("data.concat"),
        group: node("data.group", { by: "who", aggregations: { n: { op: "count" } } }),
        query: sql("select who, n > 1 as many, weight from input, ref('b')"),
      },
      [
        "a -> join.left",
        "b -> join.right",
        "join -> map",
        "map -> split",
        "split.not_matching -> dedup",
        "dedup -> pick",
        "pick -> both",
        "b -> both",
        "both -> group",
        "group -> query",
      ],
    );
    const { problems, columns } = await check(flow);
    expect(problems).toEqual([]);
    // A node's `execute` and the check each work out its operation and its inputs.
    const { nodes } = await run(flow);
    for (const { id } of flow.nodes.filter(({ type }) => type !== "set")) {
      expect(
        nodes[id].output.columns.map((each) => `${each.name} ${each.type}`),
        id,
      ).toEqual(columns(id));
    }
    expect(columns("both")).toEqual([
      "who string",
      "points number",
      "state string",
      "weight number",
    ]);
    expect(columns("query")).toEqual(["who string", "many boolean", "weight number"]);
  });

  test("follow nodes that pass their input on, and a command that runs for each row", async () => {
    const { check, faults } = checker();
    const flow = chain({
      a: read(),
      wait: node("wait", { seconds: 1 }),
      log: node("logData"),
      off: code("return 1", { bypass: true }),
      sh: node("shell", { content: "echo {{ name }}" }),
      test: node("ifElse", { expression: "{{ true }}" }),
      b: sort("exit_cod"),
    });
    flow.edges.at(-1).sourceHandle = "false";
    expect(await faults(flow)).toEqual([
      ["b", "by[0].field", expect.stringContaining('"exit_code"?')],
    ]);
    const once = await check(
      chain({ a: read(), sh: node("shell", { content: "ls", runs: "once" }) }),
    );
    expect(once.columns("sh")).toBeUndefined();
  });

  test("are sniffed again only when the file has changed", async () => {
    const { faults, write, engine } = checker();
    const jobs = vi.spyOn(await engine().engine(), "run");
    const flow = chain({ a: read(), b: sort("scroe") });
    expect([await faults(flow), await faults(flow)].flat()).toHaveLength(2);
    expect(jobs).toHaveBeenCalledTimes(1);
    write("leads.csv", "scroe\n1\n");
    expect(await faults(flow)).toEqual([]);
  });
});

describe("problems", () => {
  test("name the node, the setting and the near miss or the mismatch", async () => {
    const { faults } = checker();
    for (const [step, setting, message] of [
      [sort("scroe"), "by[0].field", SCROE],
      [
        node("data.filter", where("scroe", "gt", "{{ trigger.least }}")),
        "conditions.all[0].field",
        SCROE,
      ],
      [
        node("data.filter", where("score", "gt", "many")),
        "conditions.all[0].value",
        "holds numbers",
      ],
      [node("data.pull", { field: "scroe" }), "field", SCROE],
      [node("data.map", { fields: { x: "scroe * {{ trigger.by }}" } }), "fields.x", SCROE],
      [node("data.map", { rename: { scroe: "x" } }), "rename.scroe", SCROE],
      [
        node("data.group", { aggregations: { n: { op: "sum", field: "name" } } }),
        "aggregations.n.field",
        "holds text",
      ],
      [
        node("shell", { content: "echo {{ name }} {{ index }} {{ scroe }} {{ no ?? 1 }}" }),
        "content",
        SCROE,
      ],
      [sql("select scroe from input"), "query", SCROE],
      [sql("select from from input"), "query", "syntax error"],
      [node("data.join", { left_key: "name", right_key: "name" }), undefined, 'by "right"'],
    ]) {
      expect(await faults(chain({ a: read(), step, list: node("data.rows") }))).toEqual([
        ["step", setting, expect.stringContaining(message)],
      ]);
    }
    expect(await faults(chain({ a: read("leads.csv", { types: { scroe: "number" } }) }))).toEqual([
      ["a", "types", expect.stringContaining('"score"?')],
    ]);
  });

  test("are found in a query over its first parent and another", async () => {
    const nodes = {
      a: set([{ score: 1 }]),
      b: set([{ n: 1 }]),
      q: sql("select scroe from input, ref('b')"),
    };
    expect(await checker().faults(graph(nodes, ["a -> q", "b -> q"]))).toEqual([
      ["q", "query", SCROE],
    ]);
  });

  test("warn of a table that is sent in place of its rows", async () => {
    const { faults } = checker();
    const reply = (body) => node("respond", { body });
    expect(await faults(chain({ a: read(), reply: reply({ all: "{{ input }}" }) }))).toEqual([
      ["reply", "body.all", expect.stringContaining("Put a data.rows")],
    ]);
    expect(await faults(chain({ a: read(), reply: reply("{{ input.rowCount }}") }))).toEqual([]);
    expect(
      await faults(chain({ a: read(), b: node("data.rows"), reply: reply("{{ input }}") })),
    ).toEqual([]);
  });

  test("do not cascade, and do not hide one another", async () => {
    const { faults } = checker();
    const list = set([{ score: 1 }]);
    const pick = node("data.select", { fields: ["scroe"] });
    expect(await faults(chain({ list, pick, b: sort("score") }))).toEqual([
      ["pick", "fields", SCROE],
    ]);
    const flow = chain({ list, half: node("data.limit"), a: sort("scroe"), b: sort("scroe") });
    expect((await faults(flow)).map(([nodeId]) => nodeId)).toEqual(["a", "b"]);
  });

  test("are not raised by what only a run can know", async () => {
    const { faults } = checker();
    const b = sort("other");
    for (const flow of [
      chain({ a: read("later.csv"), b }),
      chain({ a: set([]), q: sql("select other from input") }),
      chain({ a: read("{{ input.file }}"), b }),
      chain({ a: read(), own: code("return [{ other: 1 }]"), b }),
      chain({ a: read(), unknown: node("mystery"), b }),
      chain({
        list: set([{ other: 1 }]),
        w: node("file.write", { path: "./leads.csv" }),
        a: read(),
        b,
      }),
      chain(
        { sh: node("shell", { content: "true" }), a: read(), b },
        { contract: { write: ["leads.csv"] } },
      ),
      chain({ a: read(), pick: node("data.select", { fields: ["{{ trigger.name }}"] }), b }),
      chain({ a: read(), by: sort("{{ trigger.name }}") }),
      chain({
        a: set([{ n: "{{ trigger.n }}" }]),
        g: node("data.group", { aggregations: { s: { op: "sum", field: "n" } } }),
      }),
      chain({ a: read(), m: node("data.map", { fields: "{{ trigger.fields }}" }), b }),
      graph(
        {
          a: read(),
          test: node("ifElse", { expression: "{{ trigger.go }}" }),
          list: set([{ other: 1 }]),
          b,
        },
        ["a -> test", "test.true -> b", "list -> b"],
      ),
    ]) {
      expect(await faults(flow), JSON.stringify(flow)).toEqual([]);
    }
  });
});

describe("a stranger's flow", () => {
  test("learns nothing of a file that its contract does not allow", async () => {
    const { faults, path } = checker({ "private.csv": "hidden\n1\n", ".env.csv": "hidden\n1\n" });
    symlinkSync(path("private.csv"), path("link.csv"));
    const contract = { read: ["leads.csv", "link.csv"] };
    for (const a of [
      read("private.csv"),
      read("link.csv"),
      read(".env.csv"),
      sql("select * from 'private.csv'"),
      sql("select * from read_csv('priv' || 'ate.csv')"),
      sql("select * from read_csv('*.csv')"),
    ]) {
      const found = await faults(chain({ a, b: sort("hiden") }, { contract }));
      expect(found.map(([nodeId]) => nodeId)).toEqual(["a"]);
      expect(String(found)).not.toContain("hidden");
    }
  });

  test("cannot hang it with SQL that DuckDB will not interrupt", async () => {
    const { check, engine } = checker({}, tableProject());
    await check(chain({ a: sql("select 1") }));
    const query = "select * from range(levenshtein(repeat('a', 400000), repeat('b', 400000)))";
    const { problems } = await check(chain({ a: sql(query) }), AbortSignal.timeout(500));
    expect(problems).toEqual([["a", undefined, expect.stringContaining("took too long")]]);
    const local = await engine().engine();
    const { pid } = local;
    await local.close();
    expect(() => process.kill(pid, 0)).toThrow("ESRCH");
  });

  test("cannot keep the check busy", async () => {
    const { check } = checker();
    const [nodes, edges] = [{ n0: set([{ a: 1 }]) }, []];
    for (let at = 1; at <= 60; at += 2) {
      nodes[`n${at}`] = node("data.limit", { count: 1 });
      nodes[`n${at + 1}`] = node("data.concat");
      edges.push(`n${at - 1} -> n${at}`, `n${at - 1} -> n${at + 1}`, `n${at} -> n${at + 1}`);
    }
    expect((await check(graph(nodes, edges))).columns("n60")).toEqual(["a integer"]);
    const late = await check(
      chain({ a: read(), b: read(), c: sort("scroe") }),
      AbortSignal.abort(),
    );
    expect(late.problems).toEqual([["a", undefined, expect.stringContaining("took too long")]]);
  });
});

test("a flow with no table node starts no engine", async () => {
  const { faults, engine } = checker();
  const starts = vi.spyOn(engine(), "engine");
  expect(
    await faults(chain({ a: set([{ a: 1 }]), b: node("shell", { content: "ls" }) })),
  ).toBeUndefined();
  expect(starts).not.toHaveBeenCalled();
});

test("nextviz check exits with 2 for a file's flow, and leaves the project as it was", async () => {
  const flow = chain({ a: read(), b: sort("scroe"), c: node("file.write", { path: "out.csv" }) });
  const project = makeProject({ "leads.csv": LEADS, "loose.json": flow });
  const { exitCode, stdout } = await cli(project, "check", "loose.json");
  expect(exitCode).toBe(2);
  expect(stdout).toContain(`loose.json, node "b", setting "by[0].field": ${SCROE}`);
  expect(readdirSync(project.root).sort()).toEqual(["leads.csv", "loose.json"]);
});
