import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { types } from "../../lib/cli/commands/types.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const PACKAGE = path.join(import.meta.dirname, "../..");
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "ES2017",
    lib: ["esnext", "dom"],
    types: [],
    module: "esnext",
    moduleResolution: "bundler",
  },
  include: ["**/*.ts"],
  exclude: ["node_modules"],
};

/** What the real compiler says of this code, in an app that has the built package installed. */
function compile(project, code) {
  mkdirSync(project.path("node_modules"));
  symlinkSync(PACKAGE, project.path("node_modules/nextviz"), "junction");
  project.write("tsconfig.json", TSCONFIG);
  project.write("app/calls.ts", `import { executeFlow } from "nextviz";\n${code}`);
  const tsc = path.join(PACKAGE, "node_modules/typescript/bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [tsc], { cwd: project.root });
  return { said: String(stdout), status };
}

const text = { type: "string" };
const person = { type: "object", properties: { name: text }, required: ["name"] };
const shapes = {
  type: "object",
  description: "*/ export const escaped: Missing; /*\u2028@ts-nocheck",
  properties: {
    kind: { enum: ["a", 1, null] },
    exact: { const: { on: [true] } },
    maybe: { type: ["integer", "null"] },
    list: { type: "array", items: { anyOf: [text, { type: "boolean" }] } },
    pair: { prefixItems: [text, { type: ["number", "null"] }], minItems: 1, items: false },
    older: { items: [text], additionalItems: { type: "number" } },
    both: { allOf: [person, { properties: { n: { type: "number" } }, required: ["n"] }] },
    either: { oneOf: [person, text] },
    counts: { type: "object", additionalProperties: { type: "number" } },
    mixed: { ...person, additionalProperties: { type: "number" } },
    open: { ...person, additionalProperties: true },
    empty: { type: "object", additionalProperties: false },
    tree: { $ref: "#/$defs/a~1tree" },
    self: { $ref: "#" },
    'odd "key"\n': text,
    constructor: text,
  },
  $defs: {
    "a/tree": {
      properties: { n: { type: "number" } },
      additionalProperties: { $ref: "#/$defs/a~1tree" },
    },
  },
};
const fields = [
  { name: "size", type: "dropdown", options: ["S", "L"], required: true },
  { name: "age", type: "number" },
];
const FLOWS = {
  greet: chain({ hook: node("onHTTP", { schema: person }) }),
  find: chain({ hook: node("onHTTP", { schema: person, method: ["GET", "PUT"], path: "u/:id" }) }),
  raw: chain({ hook: node("onHTTP") }),
  shapes: chain({ start: node("onManual", { schema: shapes }) }),
  two: graph({
    start: node("onManual", { schema: person }),
    "the form": node("onForm", { fields }),
  }),
  chat: chain({ start: node("onChat") }),
  tick: chain({ start: node("onSchedule", { everySeconds: 5 }) }),
  tool: chain({
    start: node("onMcp", {
      inputSchema: { ...person, properties: { name: { ...text, default: "Ada" } } },
    }),
  }),
  "größe-1": chain({ only: set(1) }),
  broken: chain({ only: node("nope") }),
};

const RIGHT = [
  '"greet", { body: { name: "Ada" } }',
  '"greet", { body: person, headers: { a: "b" } }, { signal: AbortSignal.abort() }',
  '"find", { params: { id: "1" }, body: person }',
  '"find", { method: "GET", params: { id: "1" }, query: person }',
  '"raw", { body: [1] }',
  '"raw"',
  '"raw", undefined, { root: "." }',
  '"shapes", { kind: null, exact: { on: [true] }, maybe: null, list: ["a", true] }',
  '"shapes", { pair: ["a"], older: ["a", 1, 2], both: { name: "a", n: 1 }, either: "a" }',
  '"shapes", { counts: { a: 1 }, mixed: { name: "a", b: 1 }, open: { name: "a", b: [] }, empty: {} }',
  '"shapes", { open: person, tree: { n: 1, a: { b: { n: 2 } } }, self: { self: {} } }',
  '"shapes", { \'odd "key"\\n\': "a", constructor: "b" }',
  '"two", person',
  '"two", { form_data: { size: "S", age: null } }, { trigger: "the form" }',
  '"two", 1, { trigger: anyText }',
  '"chat", { message: "Hi" }',
  '"tick"',
  '"tool", {}',
  '"größe-1", 1',
  '"broken", 1, { trigger: "any" }',
  'anyText, 1, { trigger: "any" }',
  "anyText",
  "`report-${anyText}`, 1",
  "eitherId, { body: person }",
];
const WRONG = [
  '"gret", { body: person }',
  '"gret"',
  '"greet"',
  '"greet", undefined',
  '"greet", person',
  '"greet", { body: {} }',
  '"greet", { body: { name: 1 } }',
  '"greet", { body: { name: "a", nmae: "b" } }',
  '"greet", { body: person }, { trigger: "hok" }',
  '"find", { body: person }',
  '"find", { params: { id: "1" }, query: { name: "a" } }',
  '"raw", { name: "Ada" }',
  ...[
    'kind: "b"',
    "exact: { on: [false] }",
    'maybe: "1"',
    "list: [1]",
    "pair: []",
    'pair: ["a", 1, 2]',
    'older: ["a", "b"]',
    'both: { name: "a" }',
    "either: 1",
    'counts: { a: "1" }',
    'mixed: { name: "a", b: true }',
    "open: { b: 1 }",
    "empty: { a: 1 }",
    'tree: { a: { n: "1" } }',
    'self: { self: { kind: "b" } }',
    "constructor: 1",
  ].map((field) => `"shapes", { ${field} }`),
  '"two", { form_data: { size: "S" } }',
  '"two", person, { trigger: "the form" }',
  '"two", { form_data: { size: "M" } }, { trigger: "the form" }',
  '"chat", {}',
  '"tick", { executedAt: 1 }',
  '"größe-1", 1, { trigger: "only" }',
  "eitherId, { body: 1 }",
];

test("right calls compile, and wrong ones do not", async () => {
  const files = Object.entries(FLOWS).map(([id, flow]) => [`flows/${id}.json`, flow]);
  const project = makeProject(Object.fromEntries(files));
  const { json } = await types(project.engine(), {});
  expect(json.problems.map(({ file }) => file)).toEqual(["flows/broken.json"]);
  // `skipLibCheck` hides a declaration file's own errors, so a copy is compiled as source.
  const declared = project.read("nextviz-types/flows.d.ts");
  project.write("copy.ts", declared.replace('declare module "nextviz"', "declare namespace Copy"));

  const code = [
    'import type { FlowId, FlowPayload } from "nextviz";',
    "interface Person { name: string }",
    'declare const person: Person, anyText: string, eitherId: "greet" | "raw";',
    'const wrapped = (payload: FlowPayload<"greet">) => executeFlow("greet", payload);',
    '// @ts-expect-error\nconst id: FlowId = "gret";',
    ...RIGHT.map((call) => `executeFlow(${call}).then((run) => run.status);`),
    ...WRONG.map((call) => `// @ts-expect-error\nexecuteFlow(${call});`),
  ];
  expect(compile(project, code.join("\n"))).toEqual({ said: "", status: 0 });
});

test("with no generated file, any id and any payload compile", () => {
  const code = `import type { Run, RunOptions } from "nextviz";
    const asReleased: (id: string, payload?: unknown, options?: RunOptions) => Promise<Run> = executeFlow;
    const given: Parameters<typeof executeFlow> = ["any"];
    executeFlow("any");
    executeFlow("any", 1, { trigger: "any" });
    // @ts-expect-error
    executeFlow(1);`;
  expect(compile(makeProject(), code)).toEqual({ said: "", status: 0 });
});
