import { readdirSync, readFileSync } from "node:fs";
import { Validator } from "@cfworker/json-schema";
import { afterAll, beforeAll, expect, test } from "vitest";
import { types } from "../../lib/cli/commands/types.ts";
import { chain, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const project = makeProject(
  {
    "nodes/shout.ts": `import { defineNode, z } from "nextviz";
      throw new Error("It must not be run.");
      export default defineNode({
        type: "shout", category: "processing", description: "Shouts.",
        settings: z.object({ times: z.number() }), execute: () => 1,
      });`,
    "nodes/pad.module.json": { parameters: [{ name: "width", type: "number" }], code: "return 1" },
  },
  afterAll,
);
const validators = {};
const fits = (kind, value) => validators[kind].validate(JSON.parse(JSON.stringify(value))).valid;

beforeAll(async () => {
  expect((await types(project.engine(), {})).exitCode).toBe(0);
  for (const kind of ["flow", "test"]) {
    const schema = JSON.parse(project.read(`nextviz-types/${kind}.schema.json`));
    validators[kind] = new Validator(schema, "7");
  }
});

test.each(readdirSync("flows"))("the example %s fits its schema", (name) => {
  const validator = validators[name.endsWith(".test.json") ? "test" : "flow"];
  expect(validator.validate(JSON.parse(readFileSync(`flows/${name}`, "utf8"))).errors).toEqual([]);
});

const only = (...given) => chain({ a: node(...given) });
const leaf = { field: "a", op: "equals", value: 1 };
const lines = { $lines: ["a", "b"] };

test.each([
  only("shout", { times: 2 }),
  only("shout", { times: "{{ input.n }}" }),
  only("shout"),
  only("module:pad", { width: 2, label: "Pad" }),
  only("code", { code: lines }),
  only("text", { content: lines }),
  only("text", { content: 1 }),
  only("httpRequest", { url: "{{ input.url }}", method: "{{ input.method }}", headers: { a: 1 } }),
  only("ifElse", { conditions: { all: [{ any: [{ ...leaf, op: "{{ input.op }}" }] }] } }),
  only("onForm", { fields: [{ name: "a", label: lines }] }),
  only("onManual", null, { position: { x: 0, y: 0 }, selected: true }),
  chain(
    { a: set(1, { retry: { attempts: 2 }, onError: "route" }), b: set(2) },
    {
      $schema: "../nextviz-types/flow.schema.json",
      contract: { gas: 5 },
      layout: { a: [0, 0] },
      stickyNotes: [{ id: "n", text: lines, position: [0, 0] }],
    },
  ),
])("a flow may be %j", (flow) => {
  expect(fits("flow", flow)).toBe(true);
});

test.each([
  only("shuot"),
  only("shout", { tmies: 2 }),
  only("shout", { times: "two" }),
  only("module:pad", { width: true }),
  only("onFile"),
  only("code", { code: { $lines: [1] } }),
  only("onHTTP", { method: "{{ input.method }}" }),
  only("onHTTP", { auth: { type: "baerer" } }),
  only("ifElse", { conditions: { all: [{ any: [{ ...leaf, op: "equal" }] }] } }),
  only("set", {}, { needsUserAproval: true }),
  only("set", {}, { retry: { attempts: 2, delay: 1 } }),
  { nodes: [], contract: { htp: [] } },
  { nodes: [], edges: [{ source: "a", traget: "b" }] },
  { nodes: [], layout: { a: [0] } },
  { nodes: [], version: 2 },
])("a flow may not be %j", (flow) => {
  expect(fits("flow", flow)).toBe(false);
});

test("a test file's typos fail", () => {
  const file = (more) => ({ cases: [{ name: "a", expect: { status: "succeeded" }, ...more }] });
  expect(fits("test", file({ mocks: { a: { output: 1 }, b: { error: lines } } }))).toBe(true);
  expect(fits("test", file({ moks: {} }))).toBe(false);
  expect(fits("test", file({ expect: { status: "ok" } }))).toBe(false);
});
