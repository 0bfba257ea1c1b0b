import { existsSync, rmSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { handleEditorRoute } from "../../lib/server/editor/editor-routes.ts";
import { handleRequest } from "../../lib/server/handle-request.ts";
import { eventually } from "../support/cli.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const SECRET = "sk-live-0123456789abcdef";
const NUMBERS = `n\n${Array.from({ length: 120 }, (_, at) => at + 1).join("\n")}\n`;

const read = (path) => node("file.read", { path });
const over = (value) => ({ conditions: { field: "n", op: "gt", value } });

function editor(flow, files = {}) {
  const project = makeProject({ "flows/main.json": flow, "n.csv": NUMBERS, ...files });
  vi.stubEnv("NEXTVIZ_BOUND_HOST", "127.0.0.1");
  const editorRoutes = (...call) => handleEditorRoute(project.engine(), ...call);
  async function get(path, signal = undefined) {
    const init = { headers: { host: "localhost:3000" }, signal };
    const request = new Request(`http://localhost:3000/api/nextviz/_/${path}`, init);
    return (
      await handleRequest(request, { project: project.engine(), isDevelopment: true, editorRoutes })
    ).json();
  }
  const rows = (nodeId, port = "", signal = undefined) =>
    get(`flows/main/rows?node=${nodeId}&port=${port}`, signal);
  return { ...project, get, rows };
}

test("a draft's rows come without a run, and without its side effects", async () => {
  const { rows, get, path, write, engine } = editor(
    graph(
      {
        a: read("n.csv"),
        names: set([
          { n: 2, name: "two" },
          { n: 119, name: "x".repeat(5000) },
        ]),
        split: node("data.partition", over(3)),
        join: node("data.join", { left_key: "n", right_key: "n", join_type: "left" }),
        save: node("file.write", { path: "out.csv" }),
        broken: node("data.sort", { by: [{ field: "m" }] }),
        after: node("data.limit", { count: 1 }),
        absent: read("absent.csv"),
      },
      [
        "a -> split",
        "split.not_matching -> join.left",
        "names -> join.right",
        "join -> save",
        "a -> broken",
        "broken -> after",
      ],
    ),
  );
  const matching = await rows("split", "matching");
  expect([matching.rows.length, matching.rows[0], matching.rowCount]).toEqual([
    50,
    { n: 4 },
    undefined,
  ]);
  expect(await rows("save")).toMatchObject({
    rowCount: 3,
    rows: [
      { n: 1, name: null },
      { n: 2, name: "two" },
      { n: 3, name: null },
    ],
  });
  expect((await rows("names")).rows[1].name).toHaveLength(2001);
  expect((await rows("after")).message).toBe('Mend the problem in "broken" to see these rows.');
  expect((await rows("absent")).message).toBe("There is no file absent.csv yet.");
  expect([existsSync(path("out.csv")), await engine().history.list({ limit: 1 })]).toEqual([
    false,
    [],
  ]);

  const stampOfJoin = async () =>
    (await get("flows/main/tables")).stamps.find(({ nodeId }) => nodeId === "join").stamp;
  const stamp = await stampOfJoin();
  expect(await stampOfJoin()).toBe(stamp);
  write("n.csv", "n\n2\n");
  expect(await stampOfJoin()).not.toBe(stamp);
});

test("a preview keeps to the contract, masks secrets and stops when it is dropped", async () => {
  const endless = node("data.sql", {
    query: "select sum(hash(range)) as n from range(1000000000000)",
  });
  const { rows, engine } = editor(
    graph({ a: read("keys.csv"), b: read("n.csv"), endless }, [], {
      contract: { read: ["keys.csv"] },
    }),
    { "keys.csv": `key,${SECRET}\n${SECRET},1\n`, ".env.nextviz": `API_KEY=${SECRET}\n` },
  );
  const keys = await rows("a");
  expect(keys.rowCount).toBe(1);
  expect(JSON.stringify(keys)).not.toContain(SECRET);
  expect((await rows("b")).outcome).toBe("unavailable");

  const jobs = vi.spyOn(await engine().engine(), "run");
  const leaving = new AbortController();
  const answer = rows("endless", "", leaving.signal);
  await eventually(() => expect(jobs.mock.lastCall[1].job.task).toBe("rows"));
  leaving.abort();
  expect((await answer).outcome).toBe("unavailable");
  await expect(jobs.mock.results.at(-1).value).rejects.toThrow();
});

test("a run's tables are shown, kept or not, until their files are gone", async () => {
  const { run, get, write, path } = editor(
    chain({
      a: read("n.csv"),
      b: node("data.filter", over(10)),
      c: node("data.limit", { count: 60 }),
    }),
  );
  const { runId, nodes } = await run("main");
  const rowsOf = (id) => get(`runs/${runId}/rows?table=${nodes[id].output.$table}`);
  for (const [id, rowCount] of [
    ["b", 110],
    ["c", 60],
  ]) {
    const preview = await rowsOf(id);
    expect([preview.rowCount, preview.rows.length, preview.rows[0]]).toEqual([
      rowCount,
      50,
      { n: 11 },
    ]);
  }
  write("n.csv", "n\n1\n");
  expect((await rowsOf("b")).message).toContain("n.csv has changed");
  expect((await rowsOf("c")).rowCount).toBe(60);
  rmSync(path(nodes.c.output.path));
  expect((await rowsOf("c")).message).toContain("no longer on disk");
  expect((await get(`runs/${runId}/rows?table=forged`)).message).toContain("did not make");
  expect((await get("runs/none/rows?table=x")).message).toContain("no longer in history");
});

test("rows that only a run can make come from the last run", async () => {
  const flow = graph(
    {
      a: code("return [{ n: 1 }, { n: 5 }]"),
      split: node("data.partition", over(3)),
      list: node("data.rows"),
    },
    ["a -> split", "split.not_matching -> list"],
  );
  const { run, rows } = editor(flow);
  expect((await rows("split")).message).toContain("Run the flow");
  const { runId } = await run("main");
  expect(await rows("split", "matching")).toMatchObject({ rows: [{ n: 5 }], run: { runId } });
  expect((await rows("list")).rows).toEqual([{ n: 1 }]);
});
