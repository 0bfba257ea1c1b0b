import { expect, test } from "vitest";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { failureOf, testedProject } from "./support.ts";

// Nothing listens at this port, and no case gets as far as to find that out.
const request = (options = {}) =>
  node("httpRequest", { url: "http://127.0.0.1:9/{{ id }}" }, options);
const loop = (data, body) =>
  chain({ each: node("loopStart", data), ...body, end: node("loopEnd", { loop: "each" }) });

test("a mocked failure goes through retry and onError", async () => {
  const get = request({ retry: { attempts: 3, delayMs: 3_600_000 }, onError: "route" });
  const project = testedProject(
    graph({ get, good: set("{{ input }}"), bad: set("{{ input.error }}") }, [
      "get -> good",
      "get.error -> bad",
    ]),
  );
  const routed = (error, runs) => ({ output: error, nodes: { get: { handle: "error", runs } } });
  const denied = { code: "PERMISSION_DENIED", message: "No." };
  expect(
    await project.failures(
      { mocks: { get: [{ error: "a" }, { error: "b" }, { output: 7 }] }, expect: { output: 7 } },
      {
        mocks: { get: { error: "down" } },
        expect: routed({ code: "NODE_FAILED", message: "down" }, 3),
      },
      { mocks: { get: { error: denied } }, expect: routed(denied, 1) },
      { mocks: { get: [{ error: "a" }] } },
    ),
  ).toEqual(["", "", "", expect.stringContaining("has no mock left")]);
});

test("a list has a mock for each pass, in order or by its number", async () => {
  const project = testedProject(loop({ iterations: 3, concurrency: 3 }, { get: request() }));
  const [a, b, c] = ["a", "b", "c"].map((output) => ({ output }));
  expect(
    await project.failures(
      { mocks: { get: a }, expect: { output: ["a", "a", "a"] } },
      { mocks: { get: [a, b, c] }, expect: { output: ["a", "b", "c"] } },
      { mocks: { get: [{ ...a, pass: 2 }, b, c] }, expect: { output: ["b", "c", "a"] } },
      { mocks: { get: [a, b] } },
    ),
  ).toEqual(["", "", "", expect.stringContaining("no mock left for pass 2")]);
});

test("a subflow is mocked whole, or a node in it", async () => {
  const project = testedProject(chain({ sub: node("subflow", { flow: "child" }) }), {
    "flows/child.json": chain({ get: request(), twice: set("{{ input * 2 }}") }),
  });
  expect(
    await project.failures(
      {
        mocks: { "sub/get": { output: 2 } },
        expect: { output: 4, nodes: { "sub/twice": "succeeded" } },
      },
      { mocks: { sub: { output: 2 } }, expect: { output: 2, nodes: { "sub/twice": "skipped" } } },
    ),
  ).toEqual(["", ""]);
  expect((await project.report({ mocks: { get: { output: 1 } } })).text).toContain(
    'Did you mean "sub/get"?',
  );
});

test("a shell's mock steers the ifElse after it, and is its text", async () => {
  const said = node("text", { content: "said ${1}" });
  const project = testedProject(
    graph({ sh: node("shell", { content: "true" }), ok: node("ifElse"), said, no: set("no") }, [
      "sh -> ok",
      "sh -> said",
      "ok.false -> no",
    ]),
  );
  const exit = (exit_code) => ({ output: { exit_code, output: "hi\n" } });
  expect(
    await project.failures(
      { mocks: { sh: exit(0) }, expect: { output: "said hi" } },
      { mocks: { sh: exit(1) }, expect: { output: { said: "said hi", no: "no" } } },
      { mocks: { sh: exit(0), ok: { handle: "false" } }, expect: { nodes: { no: "succeeded" } } },
      { mocks: { sh: { output: { exit_code: 0 } } } },
    ),
  ).toEqual(["", "", "", expect.stringContaining("without the text that its child reads")]);
});

test("tables are mocked and compared as rows, also in the middle of a chain", async () => {
  const flow = chain({
    read: node("file.read", { path: "in.csv" }),
    big: node("data.filter", { conditions: { all: [{ field: "n", op: "gt", value: 1 }] } }),
    first: node("data.limit", { count: 1 }),
  });
  const rows = [{ n: 1 }, { n: 5 }, { n: 6 }];
  expect(
    await testedProject(flow, { "in.csv": "n\n1\n2\n" }).failures(
      { expect: { output: [{ n: 3 }] } },
      {
        mocks: { read: { output: rows } },
        expect: { output: [{ n: 5 }], nodes: { big: { output: rows.slice(1) } } },
      },
      { mocks: { read: { output: [] } }, expect: { output: [] } },
    ),
  ).toEqual(["output[0].n\n  expected  3\n  got       2", "", ""]);
});

test("what a mocked node would have sent can be expected", async () => {
  const nodes = { get: { settings: { url: "http://127.0.0.1:9/a%20b" } } };
  const testCase = (id) => ({ payload: { id }, mocks: { get: { output: 1 } }, expect: { nodes } });
  expect(
    await testedProject(chain({ get: request() })).failures(testCase("a b"), testCase("c")),
  ).toEqual(["", expect.stringContaining("nodes.get.settings.url")]);
});

test("waits take no time, and end in the order that they are due", async () => {
  const note = (content) => node("accumulator", { name: "log", content, separator: " " });
  const day = node("wait", { seconds: 86_400 });
  const flow = graph(
    {
      far: node("wait", { until: "2999-01-01T00:00:00Z" }),
      last: note("far"),
      one: day,
      two: day,
      later: note("two-days"),
      half: node("wait", { seconds: 129_600 }),
      sooner: note("day-and-half"),
    },
    ["far -> last", "one -> two", "two -> later", "half -> sooner"],
  );
  const nodes = { last: { output: "day-and-half two-days far" } };
  expect(await failureOf(flow, { expect: { nodes } })).toBe("");
});

test("an approval is given, edited, refused or left waiting", async () => {
  const project = testedProject(chain({ pay: set(5, { needsUserApproval: true }) }));
  expect(
    await project.failures(
      { expect: { output: 5 } },
      { approvals: { pay: { approved: true, settings: { value: 4 } } }, expect: { output: 4 } },
      { approvals: { pay: false }, expect: { error: "REJECTED" } },
      { expect: { status: "waiting", nodes: { pay: "pending_approval" } } },
    ),
  ).toEqual(["", "", "", ""]);
});

test("a case names the trigger that fires", async () => {
  const flow = graph({ a: node("onManual"), b: node("onHTTP"), out: code("return inputs;") }, [
    "a -> out",
    "b -> out",
  ]);
  expect(await failureOf(flow, { trigger: "b", payload: 1, expect: { output: [null, 1] } })).toBe(
    "",
  );
});
