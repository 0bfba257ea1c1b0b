import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { replaceGap } from "../../components/gaps/replace-gap.ts";
import { exportBundle } from "../../lib/cli/commands/export.ts";
import { importFile } from "../../lib/cli/commands/import.ts";
import { gapsOf } from "../../lib/flow/gaps.ts";
import { parseFlow } from "../../lib/flow/parse-flow.ts";
import { writeFlow } from "../../lib/flow/write-flow.ts";
import { readImport } from "../../lib/project/read-import.ts";
import { parseEditorFlow } from "../../lib/server/editor/editor-flow.ts";
import { cli } from "../support/cli.ts";
import { makeProject } from "../support/project.ts";
import { graph, importing } from "./importing.ts";

const URL = "http://127.0.0.1:9/a";
const placed = ({ nodes, edges }) => ({
  nodes: nodes.map((node, at) => ({ ...node, position: { x: 300 * at, y: 0 } })),
  edges,
});

const SAMPLES = {
  "older NextViz": {
    version: "1.0",
    flows: [
      placed(
        graph(
          {
            a: ["scheduleTrigger", { triggerRules: [{ interval: "days" }] }],
            b: ["httpRequest", { url: URL, headers: [{ key: "a", value: "b" }] }],
            c: ["aiAgent", { chatModel: { type: "gpt-4o" }, memory: { maxMessages: 2 } }],
          },
          "a>b>c",
        ),
      ),
    ],
  },
  Flowork: {
    ...placed(
      graph(
        { a: ["http-request", { url: URL }], b: ["m", { config: { p: "1" } }] },
        "a.response>b",
      ),
    ),
    customModules: [{ id: "m", parameters: [{ name: "p" }], code: "return {};" }],
  },
  NebulaFlow: {
    inputs: [{ id: "p" }],
    graph: placed(
      graph(
        {
          a: ["subflow-input", { portId: "p" }],
          b: ["cli", { content: "ls", mode: "script", stdin: {}, env: {}, flags: {} }],
          c: ["llm", { content: "Hi", model: { id: "openai/gpt-4o" } }],
        },
        "a>b>c",
      ),
    ),
  },
  Choola: placed(
    graph(
      {
        a: [
          "core.nodes.form_trigger.FormTrigger",
          { config: { form_fields: [{ field_name: "n" }] } },
        ],
        b: ["core.nodes.llm.LLM", { config: { prompt: "Hi" } }],
      },
      "a>b",
    ),
  ),
  Radhflow: { name: "r", nodes: { a: { type: "data.limit", config: { count: 1 } } } },
};

/** A copy for each object in a value, with one more key in that object. */
function* withStrangeKey(value) {
  if (typeof value !== "object" || value === null) return;
  if (!Array.isArray(value)) yield { ...value, zebra: { type: "stripes" } };
  for (const [key, inner] of Object.entries(value)) {
    for (const changed of withStrangeKey(inner)) {
      yield Object.assign(structuredClone(value), { [key]: changed });
    }
  }
}

test.each(Object.entries(SAMPLES))(
  "an unknown key at any level of %s is a gap",
  async (format, sample) => {
    const project = makeProject().engine();
    async function read(json) {
      const imported = await readImport(project, {
        name: "a.json",
        content: Buffer.from(JSON.stringify(json)),
      });
      expect(imported.format).toBe(format);
      return imported.flows.flatMap(({ flow }) => gapsOf(parseFlow(writeFlow(flow), "a").flow));
    }
    expect(await read(sample)).toEqual([]);
    // At the top of a pipeline, an object with a type is a node in the wrong place.
    const changed = [...withStrangeKey(sample)].map((each) =>
      each.zebra ? { ...each, zebra: "stripes" } : each,
    );
    expect(changed.length).toBeGreaterThan(3);
    for (const json of changed)
      expect(JSON.stringify(await read(json)), JSON.stringify(json)).toContain("stripes");
  },
);

const WITH_GAPS = graph(
  {
    a: ["http-request", { url: URL }],
    b: ["teleport", { to: "Mars" }],
    c: ["data-filter", { field: "n", operator: "==", value: 1 }],
  },
  "a.headers>b.in",
  "b.out>c.data",
  "c>nowhere",
);

test("gaps keep their data and edges, stop a run, and outlast a save", async () => {
  const { project, flow, gaps, report, node } = await importing(WITH_GAPS);
  expect(gaps).toEqual([
    expect.stringContaining("undefined: An edge names a node that is not in the file"),
    expect.stringContaining('The handle "headers" has no counterpart'),
    expect.stringContaining('b: The node type "teleport" has no counterpart'),
  ]);
  expect(node("b").importGaps[0].original.data).toEqual({ to: "Mars" });
  expect(flow().edges).toContainEqual({ source: "b", sourceHandle: "out", target: "c" });
  expect(report.flows).toMatchObject([{ valid: false, contract: { http: [`GET ${URL}`] } }]);
  expect((await project.run("main")).error).toMatchObject({
    code: "INVALID_FLOW",
    message: expect.stringContaining('delete it from "importGaps"'),
  });
  const text = project.read("flows/main.json");
  const read = parseFlow(text, "main").flow;
  expect(writeFlow(parseEditorFlow(JSON.stringify(read)))).toBe(text);

  const { edges } = replaceGap(read, "b", {
    type: "ifElse",
    inputs: ["input"],
    outputs: ["true", "false"],
  });
  expect(edges.filter(({ source, target }) => source === "b" || target === "b")).toEqual([
    { source: "a-response", sourceHandle: "headers", target: "b" },
    { source: "b", sourceHandle: "true", target: "c" },
  ]);
});

test("a pipeline runs, and gets no contract but the inferred one", async () => {
  const pipeline = "nodes:\n  a:\n    type: value.literal\n    value: 3\n";
  expect(await (await importing(pipeline, {}, "three.rf.yaml")).output()).toBe(3);
  const { flow, gaps, report } = await importing(
    `contract: { shell: host }\n${pipeline}`,
    {},
    "p.txt",
  );
  expect([flow().contract, report.flows[0].contract.shell]).toEqual([undefined, undefined]);
  expect(gaps).toEqual([expect.stringContaining("only the contract that is inferred")]);
});

test("ids are made valid, and cards do not overlap", async () => {
  const node = (id, x) => ({
    id,
    type: "text-format",
    position: { x, y: 5 },
    data: { content: "${1}!" },
  });
  const edges = [{ source: 1, target: "__proto__" }];
  const spread = await importing({ nodes: [node(1, 0), node("__proto__", 150)], edges });
  expect(spread.flow().layout).toEqual({ 1: [0, 8], proto: [225, 8] });
  expect(await spread.output()).toBe("!!");
  const heaped = await importing({ nodes: [node(1, 0), node("__proto__", 0)], edges });
  expect(heaped.flow().layout).toEqual({ 1: [0, 0], proto: [260, 0] });
});

test("no password or key reaches the project's files", async () => {
  const token = `ghp_${"hush".repeat(9)}`;
  const request = {
    url: "http://ada:hush%401@127.0.0.1:9/a?api_key=hush2&page=1",
    headers: { Authorization: "Bearer hush3", Accept: "text/plain" },
    body: '{"password": "hush4", "user": "ada"}',
  };
  const odd = {
    smtp: { pass: "hush5" },
    run: `DB_PASSWORD=hush6 curl -u ada:hush7 -H "X-Api-Key: hushhush8"`,
    again: "hushhush8",
  };
  const module = {
    id: "m",
    parameters: [{ name: "apiKey", default: "hush9" }],
    code: `return "${token}";`,
  };
  const file = {
    ...graph({ a: ["http-request", { ...request, method: "POST" }], b: ["odd", odd], c: ["m"] }),
    customModules: [module],
  };
  const { project, report, text, node, gaps } = await importing(file, {
    ".env.nextviz": "MAIN_PASSWORD=my-own-password",
  });
  expect([text, ...report.files.map(project.read)].join()).not.toContain("hush");
  expect(report.secrets).toHaveLength(10);
  expect(report.secrets).not.toContain("MAIN_PASSWORD");
  expect(node("a").data.headers).toEqual({
    Authorization: "Bearer {{ secrets.MAIN_AUTHORIZATION }}",
    Accept: "text/plain",
  });
  expect(report.flows[0].contract.http).toEqual(["POST http://127.0.0.1:9/a"]);
  expect(gaps).toContainEqual(expect.stringContaining('taken out of the module "m"'));
});

test.each([
  ["a.json", { nodes: [{ type: "n8n-nodes-base.set" }], connections: {} }, "a flow of n8n"],
  ["a.json", [{ id: "1", type: "inject", wires: [[]] }], "a flow of Node-RED"],
  ["package.json", { name: "app" }, "This is not a flow."],
  ["notes.md", "# Notes\n", "This is not a flow."],
  ["a.json", '// Mine\n{\n"nodes": []\n}', "JSON has no comments"],
  ["a.json", { flows: [] }, "is empty"],
  ["a.json", { flows: [graph({}), { nodes: 3 }] }, '"nodes" should be a list'],
  ["a.yaml", "nodes:\n  a: [", "a.yaml:2:"],
])("%s with %j gets one line", async (name, content, message) => {
  const { message: said } = await importing(content, {}, name).catch((thrown) => thrown);
  expect(said).toContain(message);
  expect(said).not.toContain("\n");
});

test("export then import is the identity, whatever the flow's types are called", async () => {
  const nodes = { a: ["module:m"], b: ["cli", { title: "Mine", password: "kept" }] };
  const files = {
    "flows/mine.json": writeFlow(
      parseFlow(JSON.stringify({ contract: { gas: 5 }, ...graph(nodes, "a>b") }), "mine").flow,
    ),
    "nodes/m.module.json": `${JSON.stringify({ code: { $lines: ["// one", "return 1;"] } }, null, 2)}\n`,
  };
  const source = makeProject(files);
  const { project } = await importing((await exportBundle(source.engine(), "mine", {})).text);
  for (const [file, text] of Object.entries(files)) expect(project.read(file)).toBe(text);

  const out = source.path("bundle.json");
  await exportBundle(source.engine(), "mine", { out });
  await expect(exportBundle(source.engine(), "mine", { out })).rejects.toThrow("exists already");
  const dry = await importFile(source.engine(), out, { dryRun: true });
  expect(dry.json).toMatchObject({ written: false, files: ["flows/mine-2.json"] });
  expect(readdirSync(source.path("flows"))).toEqual(["mine.json"]);
});

test("a flow of ours is not converted for a setting that looks foreign", async () => {
  const file = graph({ a: ["text", { title: "T", content: "{{ $json.a }}" }], b: ["logData"] });
  expect((await importing(file)).report.format).toBe("NextViz");
});

test("the command succeeds with gaps, and says what the flow may do", async () => {
  const { exitCode, stdout } = await cli(makeProject({ "a.json": WITH_GAPS }), "import", "a.json");
  expect(exitCode).toBe(0);
  for (const text of [URL, 'gap node "b"', "from Flowork, with 3 gaps"])
    expect(stdout).toContain(text);
});
