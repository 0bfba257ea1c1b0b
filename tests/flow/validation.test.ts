import { existsSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeProject, problemsOf } from "../support/project.ts";

const branch = node("ifElse", { expression: "{{ true }}" });
const when = (leaf) => node("ifElse", { conditions: { all: [leaf] } });

test.each([
  [
    chain({ call: node("htpRequest") }),
    'node "call": There is no node type "htpRequest". Did you mean "httpRequest"?',
  ],
  [
    chain({ call: node("httpRequest", { ulr: "https://example.com" }) }),
    'node "call", setting "ulr": "ulr" is not known here. Did you mean "url"?',
  ],
  [
    chain({ a: node("set", { value: 1, constructor: 1 }) }),
    'node "a", setting "constructor": "constructor" is not known here. Use one of "value", "keep".',
  ],
  [chain({ call: node("httpRequest") }), 'node "call", setting "url": It is required.'],
  [
    chain({ hook: node("onHTTP", { method: "PSOT" }) }),
    'node "hook", setting "method": "PSOT" is not a choice here. Did you mean "POST"?',
  ],
  [
    chain({ out: node("respond", { status: "201" }) }),
    'node "out", setting "status": It should be a number, not text.',
  ],
  [
    chain({ test: when({ field: "n", op: "equal", value: 1 }) }),
    'node "test", setting "conditions.all[0].op": "equal" is not a choice here. Did you mean "equals"?',
  ],
  [
    chain({ a: node("set", { timeoutMs: 5 }) }),
    'node "a", setting "timeoutMs": "timeoutMs" goes beside "data", not inside it.',
  ],
  [
    chain({ a: set(1, { needsUserAproval: true }) }),
    'node "a": "needsUserAproval" is not known here. Did you mean "needsUserApproval"?',
  ],
  [
    chain({ first: set(1), b: set("{{ nodes.frist }}") }),
    'node "b", setting "value": {{ nodes.frist }} names no node "frist". Did you mean "first"?',
  ],
  [
    chain({ "get-user": set(1), b: set("{{ nodes.get-user }}") }),
    'node "b", setting "value": {{ nodes.get-user }} names no node "get". Write nodes["get-user"].',
  ],
  [
    chain({ a: code("const a = 1;\nreturn a +;") }),
    'node "a", setting "code": Unexpected token on line 2.',
  ],
  [
    graph({ a: set(1), b: set(1), c: set(1), d: set(1) }, ["a -> b", "b -> c", "c -> a", "c -> d"]),
    'node "a": These nodes form a cycle: a → b → c → a. Remove an edge.',
  ],
  [
    graph({ a: branch, b: set(1) }, ["a.ture -> b"]),
    'node "a": The edge from "a" to "b" leaves by the handle "ture", which is not there. Did you mean "true"?',
  ],
  [
    graph({ a: branch, b: set(1) }, ["a -> b"]),
    'node "a": The edge from "a" to "b" needs a "sourceHandle". Use one of "true", "false".',
  ],
])("names the file, the node and the setting: %#", async (flow, problem) => {
  expect(await problemsOf(flow)).toEqual([`flows/main.json, ${problem}`]);
});

test.each([
  ["an edge to nowhere", graph({ start: set(1) }, ["strat -> start"]), /no node "strat".*"start"/],
  ["an error handle that is off", graph({ a: set(1), b: set(1) }, ["a.error -> b"]), /"onError"/],
  ["an edge into a trigger", chain({ a: set(1), b: node("onManual") }), /takes no input/],
  ["an edge into code", graph({ a: set(1), b: code("") }, ["a -> b.code"]), /can be fed/],
  ["a repeated edge", graph({ a: set(1), b: set(1) }, ["a -> b", "a -> b"]), /twice/],
  [
    "a repeated id",
    {
      nodes: [
        { id: "a", type: "set" },
        { id: "a", type: "set" },
      ],
    },
    /Two nodes/,
  ],
  ["an open template", chain({ a: set("Hi {{ input.name") }), /malformed/],
  ["a secret named by data", chain({ a: set("{{ secrets[input.k] }}") }), /secrets\.NAME/],
  ["a look-ahead", chain({ a: when({ field: "a", op: "matches", value: "(?=a)" }) }), /RE2/],
  ["a leaf with no op", chain({ a: when({ field: "a" }) }), /op": It is required/],
  ["an ifElse with no test", chain({ a: node("ifElse") }), /either "conditions" or/],
  ["a reserved path", chain({ a: node("onHTTP", { path: "_/health" }) }), /cannot start with/],
  [
    "a GET with a body",
    chain({ a: node("httpRequest", { url: "http://a.test", body: 1 }) }),
    /no body/,
  ],
  ["a bad scope", chain({}, { contract: { http: ["https://a.test*"] } }), /not an HTTP scope/],
  ["a forbidden path", chain({}, { contract: { write: ["flows/"] } }), /never writable/],
  ["another id", chain({}, { id: "other" }), /"id" is "other"/],
])("refuses %s", async (_, flow, message) => {
  expect(await problemsOf(flow)).toEqual([expect.stringMatching(message)]);
});

test("one fault in a node's settings does not hide another", async () => {
  expect(await problemsOf(chain({ a: node("httpRequest", { methd: "GET" }) }))).toEqual([
    expect.stringContaining('Did you mean "method"?'),
    expect.stringContaining('setting "url": It is required.'),
  ]);
});

test("a setting that a template or an edge gives is checked later", async () => {
  const flow = graph(
    {
      a: set("x"),
      call: node("httpRequest"),
      out: node("respond", { status: "{{ input.status }}" }),
    },
    ["a -> call.url", "call -> out"],
  );
  expect(await problemsOf(flow)).toEqual([]);
});

test("a warning does not keep a flow from running", async () => {
  const flow = graph({ a: set(1), b: set("{{ nodes.a ?? 0 }}") }, [], { team: "ops" });
  const project = makeProject({ "flows/main.json": flow });
  expect(await project.problems("main")).toEqual([
    expect.stringContaining('"team" has no effect'),
    expect.stringContaining("may not have run yet"),
  ]);
  expect((await project.run("main")).status).toBe("succeeded");
});

test("a huge flow with a fault in every node gets a short list", async () => {
  const nodes = Array.from({ length: 10_000 }, (_, at) => ({ id: `n${at}`, type: "sett" }));
  expect(await problemsOf({ nodes })).toHaveLength(101);
});

test("a broken file stops no other flow, and works once it is mended", async () => {
  const project = makeProject({
    "flows/bad.json": "<<<<<<< HEAD\n{}",
    "flows/good.json": chain({ a: set(1) }),
    "flows/good.test.json": { cases: [] },
  });
  expect((await project.run("good")).output).toBe(1);
  expect((await project.run("bad")).error).toEqual({
    code: "INVALID_FLOW",
    message: expect.stringContaining("flows/bad.json:1"),
  });
  project.write("flows/bad.json", chain({ a: set(2) }));
  expect((await project.run("bad")).output).toBe(2);
  expect((await project.engine().registry.flows()).map(({ id }) => id)).toEqual(["bad", "good"]);
});

test("an id cannot name a file outside flows/", async () => {
  const project = makeProject({ "flows/a.json": chain({}), "outside.json": chain({ a: set(1) }) });
  for (const id of ["../outside", project.path("outside"), "..\\outside", "a\0", ""]) {
    expect((await project.run(id)).error.code).toBe("FLOW_NOT_FOUND");
  }
  symlinkSync("../outside.json", project.path("flows/link.json"));
  expect((await project.run("link")).error.message).toMatch(/outside flows/);
});

test("validation runs none of the project's code", async () => {
  const project = makeProject({ "flows/main.json": chain({ a: node("spy", { nmae: "x" }) }) });
  const trace = `writeFileSync(${JSON.stringify(project.path("ran"))}, "")`;
  project.write(
    "nodes/spy.ts",
    `import { writeFileSync } from "node:fs";
     import { defineNode, z } from "nextviz";
     ${trace};
     export default defineNode({
       type: "spy", category: "processing", description: "Leaves a trace.",
       settings: z.object({ name: z.string().refine(() => !${trace}).default(String(${trace})) }),
       execute: () => 1,
     });`,
  );
  expect(await project.problems("main")).toEqual([expect.stringContaining('Did you mean "name"?')]);
  expect(existsSync(project.path("ran"))).toBe(false);
});
