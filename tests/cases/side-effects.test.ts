import { existsSync, readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { needsMock } from "../../lib/testing/side-effects.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { remoteService } from "../support/remote.ts";
import { failureOf, testedProject } from "./support.ts";

const customNode = (options, body) => `import { defineNode } from "nextviz";
export default defineNode({ type: "mine", category: "processing", description: "Mine.", ${options}
  async execute(_settings, _input, ctx) { ${body} } });`;

test("no request is sent, whatever would swallow the refusal", async () => {
  const { url, port, requests } = await remoteService();
  const contract = { http: [`${url}/*`], connect: [`127.0.0.1:${port}`] };
  const swallowed = (act) => `try { await ${act}; } catch {} return 1;`;
  const fetching = swallowed(`fetch("${url}/a")`);
  const project = testedProject(chain({ step: set(1) }), {
    "flows/child.json": chain({ get: node("httpRequest", { url }) }),
    "nodes/pull.module.json": { name: "Pull", code: fetching },
    "nodes/mine.ts": customNode(
      "sideEffects: false,",
      swallowed(`ctx.connect({ host: "127.0.0.1", port: ${port} })`),
    ),
  });
  const options = { onError: "route", retry: { attempts: 3 } };
  for (const [step, words] of [
    [node("httpRequest", { url }, options), '"step" (httpRequest) has side effects'],
    [code(fetching, options), '"step" (code) would send a request (GET http://127.0.0.1'],
    [node("module:pull", {}, options), "would send a request"],
    [node("subflow", { flow: "child" }, options), '"mocks": { "step/get"'],
    [node("mine", {}, options), "would open a connection"],
  ]) {
    project.write("flows/main.json", chain({ step }, { contract }));
    const refusal = expect.stringContaining(words);
    expect(await project.failures({}, { expect: { status: "failed" } })).toEqual([
      refusal,
      refusal,
    ]);
  }
  expect(requests).toEqual([]);
});

test("a fetch that the contract would deny fails the case too", async () => {
  const { url } = await remoteService();
  const flow = chain({ step: code(`await fetch("${url}").catch(() => {});`) });
  expect(await failureOf(flow, {})).toContain("would send a request");
});

test("nothing is written", async () => {
  const write = 'await ctx.files.write("out/a.txt", "a");';
  const project = testedProject(chain({ step: set(1) }), {
    "nodes/mine.ts": customNode("sideEffects: false,", write),
  });
  for (const step of [
    node("shell", { content: "touch out/a.txt" }),
    node("logData", { file: "out/a.txt" }),
    node("file.write", { path: "out/a.csv" }),
    node("mine"),
  ]) {
    project.write("flows/main.json", chain({ step }, { contract: { write: ["out/"] } }));
    expect((await project.failures({ payload: [{ a: 1 }] }))[0]).toContain("has no mock");
  }
  expect(readdirSync(project.root).sort()).toEqual(["flows", "nodes"]);
});

test.each([
  ["", "or sideEffects: false"],
  ["sideEffects: false,", /^$/],
  ["immutable: true,", /^$/],
])("a custom node with { %s } is taken at its word", async (options, failure) => {
  const files = { "nodes/mine.ts": customNode(options, "return 1;") };
  const testCase = { expect: { output: 1 } };
  expect(await failureOf(chain({ step: node("mine") }), testCase, files)).toMatch(failure);
});

test("these built-in nodes need a mock", async () => {
  const { definitions } = await makeProject().engine().registry.nodes();
  const needing = [...definitions.values()].filter((definition) =>
    needsMock({ node: { type: definition.type, data: {} }, definition }),
  );
  expect(
    needing
      .map(({ type }) => type)
      .sort()
      .join(" "),
  ).toBe(
    "agent discord email file.write httpRequest llm shell slack supabase telegram vectorStore",
  );
});

test("cases share nothing with each other or the project, and start no handler", async () => {
  const count = node("global", { operation: "increment", key: "n" });
  const project = testedProject(
    graph({ count, check: code("if (trigger.fail) throw new Error('no'); return input;") }, [
      "count -> check",
    ]),
    { "flows/handler.json": chain({ on: node("onFailure"), count }) },
  );
  const cases = [
    { expect: { output: 1 } },
    { globals: { n: 41 }, expect: { output: 42, globals: { n: 42 } } },
    { payload: { fail: true }, expect: { error: "no", globals: { n: 1 } } },
  ];
  expect(await project.failures(...cases)).toEqual(["", "", ""]);
  expect(existsSync(project.path(".nextviz"))).toBe(false);

  expect((await project.run("main")).output).toBe(1);
  expect(await project.failures(...cases)).toEqual(["", "", ""]);
  await project.engine().idle();
  expect((await project.run("main")).output).toBe(2);
  expect(await project.engine().history.list({ limit: 10 })).toHaveLength(2);
});

test("a case is given no real secret, and shows none", async () => {
  vi.stubEnv("IN_ENV", "real-in-the-environment");
  const project = testedProject(
    chain({ step: set(["{{ secrets.IN_ENV }}", "{{ input.note }}"]) }),
    {
      ".env.nextviz": "IN_FILE=real-in-the-file",
    },
  );
  const payload = { note: "has real-in-the-file" };
  const { json, text } = await project.report(
    { payload, expect: { output: ["[masked]", payload.note] } },
    { payload, secrets: { IN_ENV: "made-up" }, expect: { output: ["made-up", "other"] } },
    { secrets: { IN_ENV: null }, expect: { error: "IN_ENV is not set" } },
  );
  expect(json.flows[0].cases.map(({ differences }) => differences)).toEqual([
    [],
    [{ path: ["output", 1], expected: "other", got: "has [masked]" }],
    [],
  ]);
  expect(text).not.toContain("real-in");
});
