import { expect, test } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { openTrial } from "../../lib/durable/open-trial.ts";
import { carryOut } from "../../lib/engine.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { remoteService, sendJson } from "../support/remote.ts";
import { testedProject } from "./support.ts";

const FILE = "flows/main.test.json";

/** Makes a case of a run, which must then pass. */
async function caseOf(project, { runId }) {
  const saved = await project.command({ fromRun: runId });
  expect(saved.json.failure).toEqual([]);
  expect((await project.command()).json).toMatchObject({ ok: true });
  return { ...JSON.parse(project.read(FILE)).cases.at(-1), varying: saved.json.varying };
}

test("each pass and each failed try becomes a mock, and nothing is sent again", async () => {
  const { url, requests } = await remoteService((request, reply, count) =>
    sendJson(reply, { of: request.url }, count === 1 ? 503 : 200),
  );
  const get = node(
    "httpRequest",
    { url: `${url}/{{ item }}` },
    { retry: { attempts: 2, delayMs: 1 } },
  );
  const project = testedProject(
    chain({
      each: node("loopStart", { items: ["a", "b", "c"], concurrency: 3 }),
      sub: node("subflow", { flow: "child" }),
      get,
      pick: set("{{ input.body.of }} {{ nodes.sub }}"),
      end: node("loopEnd", { loop: "each" }),
    }),
    { "flows/child.json": chain({ count: node("global", { operation: "increment", key: "n" }) }) },
  );
  const run = await project.run("main");
  const { mocks, expect: expected, varying } = await caseOf(project, run);
  expect(Object.keys(mocks).sort()).toEqual(["get", "sub/count"]);
  expect(mocks.get.filter((mock) => mock.error)).toHaveLength(1);
  expect([expected.output, varying]).toEqual([run.output, []]);
  expect(requests).toHaveLength(4);
});

test("a failure is repeated, with the step that it cut short", async () => {
  let failing = () => {};
  const { url } = await remoteService((request, reply, count) => {
    if (request.url === "/bad") failing = () => sendJson(reply, {}, 500);
    if (count === 2) failing();
  });
  const project = testedProject(
    graph(
      { a: code(`await fetch("${url}/slow");`), b: node("httpRequest", { url: `${url}/bad` }) },
      [],
      { contract: { http: [`${url}/*`] } },
    ),
  );
  const saved = await caseOf(project, await project.run("main"));
  expect(saved.expect).toMatchObject({ status: "failed", error: { nodeId: "b" } });
  expect(saved.mocks.a.error.code).toBe("INTERRUPTED");
});

test("no credential reaches the file, wherever the flow passed it on", async () => {
  const { url } = await remoteService((request, reply) =>
    sendJson(reply, { echo: request.headers.k, access_token: "hush-from-service" }, 200, {
      "set-cookie": "sid=hush-cookie-back",
    }),
  );
  const project = testedProject(
    chain({
      hook: node("onHTTP"),
      get: node("httpRequest", { url, headers: { k: "{{ secrets.KEY }}" } }),
      out: set({
        all: ["{{ trigger }}", "{{ input }}"],
        text: "{{ trigger.headers['x-api-key'] }} {{ trigger.body.password }} {{ secrets.KEY }}",
      }),
    }),
    { ".env.nextviz": "KEY=hush-of-project" },
  );
  const run = await project.run("main", {
    headers: { authorization: "Bearer hush-bearer-token", cookie: "a=hush", "x-api-key": "hush-k" },
    body: {
      password: "hush pw",
      note: "hush-added-later",
      gh: `see ghp_${"hush".repeat(9)}`,
      n: 1,
    },
    rawBody: "password=hush+pw&n=1",
  });
  project.write(".env.nextviz", "KEY=another-by-now\nLATER=hush-added-later");
  const saved = await caseOf(project, run);
  expect(project.read(FILE)).not.toContain("hush");
  expect([saved.payload.body.n, saved.varying]).toEqual([1, []]);
});

test("values that vary are let go of, and only those", async () => {
  const now = "new Date().toISOString()";
  const project = testedProject(
    chain({
      step: code(`return { id: Math.random(), day: ${now}.slice(0, 10), kept: [input.at, { $any: 1 }],
        seconds: Math.floor(Date.now() / 1000) };`),
    }),
  );
  const at = new Date().toISOString();
  expect((await caseOf(project, await project.run("main", { at }))).expect.output).toEqual({
    id: { $any: "number" },
    day: { $any: "string" },
    seconds: { $any: "number" },
    kept: [at, { $literal: { $any: 1 } }],
  });
});

test("a table is kept as its rows, and a pin as a mock", async () => {
  const project = testedProject(chain({ rows: set([]), first: node("data.limit", { count: 1 }) }));
  const engine = project.engine();
  const mocks = new Map([["rows", { output: [{ n: 1 }, { n: 2 }] }]]);
  const { plan } = await engine.registry.flow("main");
  const run = await carryOut(engine, await openTrial(engine, plan, { payload: {}, mocks }));
  expect(await caseOf(project, run)).toMatchObject({
    mocks: Object.fromEntries(mocks),
    expect: { output: [{ n: 1 }] },
  });
});

test("a decision is repeated, and a run that still waits makes no case", async () => {
  const project = testedProject(chain({ pay: set(5, { needsUserApproval: true }) }));
  const run = await project.run("main");
  await expect(project.command({ fromRun: run.runId })).rejects.toThrow("is waiting");
  const order = { action: "approve", by: "Ada", settings: { value: 4 } };
  await carryOut(project.engine(), await controlRun(project.engine(), run.runId, order));
  expect(await caseOf(project, run)).toMatchObject({
    approvals: { pay: { approved: true, settings: { value: 4 } } },
    expect: { output: 4 },
  });
});

test("a secret that was not set stays so", async () => {
  const project = testedProject(chain({ step: set("{{ secrets.UNSET }}") }));
  expect((await caseOf(project, await project.run("main"))).secrets).toEqual({ UNSET: null });
});

test("the other cases keep every byte, and the new one takes a free name", async () => {
  const head = '{\r\n\t"cases": [ {"name":"mine",   "payload": 1.50}';
  const project = testedProject(chain({ step: set(1) }), { [FILE]: `${head}\r\n\t]\r\n}` });
  const { runId } = await project.run("main");
  const add = () => project.command({ fromRun: runId, name: "mine" });
  await Promise.all([add(), add()]);
  const text = project.read(FILE);
  expect(text.startsWith(`${head},\r\n\t\t{\r\n\t\t\t"name"`)).toBe(true);
  expect(JSON.parse(text).cases.map(({ name }) => name)).toEqual(["mine", "mine 2", "mine 3"]);

  project.write(FILE, "{ broken");
  await expect(add()).rejects.toThrow("Mend this first");
  expect(project.read(FILE)).toBe("{ broken");
});

test("a change to the flow since the run is shown, and not taken for a value that varies", async () => {
  const project = testedProject(chain({ step: set("before") }));
  await expect(project.command({ fromRun: "none" })).rejects.toThrow("There is no run none");
  const { runId } = await project.run("main");
  project.write("flows/main.json", chain({ step: set("after it") }));
  const { text, exitCode } = await project.command({ fromRun: runId });
  expect(text).toMatch(/fails on the flow as it is now.*expected {2}"before"/s);
  expect(exitCode).toBe(1);
});
