import { expect, test } from "vitest";
import { modelServer } from "../support/model-server.ts";
import { graph, importing } from "./importing.ts";

const nebula = (nodes, ...edges) => ({ version: "1.1.0", ...graph(nodes, ...edges) });
const text = (content, more = {}) => ["text-format", { title: "Text", content, ...more }];
const cli = (content, more = {}) => ["cli", { content, ...more }];
const loop = (iterations, loopVariable) => ["loop-start", { iterations, loopVariable }];
const keep = (variableName, content, initialValue?) => [
  "variable",
  { variableName, content, initialValue },
];
const gather = (content, initialValue?) => [
  "accumulator",
  { variableName: "all", content, initialValue },
];
const END = ["loop-end"];

test.each([
  [
    "edge order",
    nebula({ a: text("A"), b: text("B"), c: text("${1}${2}${3}") }, "b>c", "a>c"),
    "BA",
  ],
  [
    "handles before edge order",
    nebula(
      { a: text("A"), b: text("B"), c: text("${1}${2}${3}") },
      "b>c.in-10",
      "a>c.in-2",
      "a>c.in-11",
    ),
    "ABA",
  ],
  [
    "braces as text",
    nebula({ a: text("{{ secrets.X }}"), b: text("{${1}} {{{ a }}} ${none}") }, "a>b"),
    "{{{ secrets.X }}} {{{ a }}} ${none}",
  ],
  [
    "variables",
    nebula(
      {
        a: text("A"),
        v: keep("my-name", "<${1}>"),
        w: keep("w", "", "first"),
        t: text("${my-name} ${w}"),
      },
      "a>v>w>t",
    ),
    "<A> first",
  ],
  [
    "a condition's verdict",
    nebula(
      {
        a: text("x"),
        if: ["if-else", { content: "${1} !== x" }],
        yes: text("yes"),
        no: text("was ${1}"),
      },
      "a>if",
      "if.true>yes",
      "if.false>no",
    ),
    "was false",
  ],
  [
    "bypassed and inactive nodes",
    nebula(
      {
        a: text("A"),
        b: text("B", { bypass: true }),
        c: text("C", { active: false }),
        d: text("${1}|${2}"),
      },
      "a>b>d",
      "c>d",
    ),
    "A|",
  ],
  [
    "a preview of two",
    nebula({ a: text("A"), b: text("B"), p: ["preview"] }, "a>p", "b>p"),
    "A\nB",
  ],
  [
    "a loop with an accumulator",
    nebula(
      { a: text("n"), l: loop(3, "i"), g: gather("${1}${i}", "top"), e: END },
      "a>l.main",
      "l>g>e",
    ),
    "top\nn0\nn1\nn2",
  ],
  [
    "nested loops",
    nebula(
      {
        a: text("-"),
        o: loop(2, "i"),
        n: loop(2, "j"),
        g: gather("${i}${1}${j}"),
        ne: END,
        oe: END,
      },
      "a>o>n>g>ne>oe",
    ),
    "0-0\n0-1\n1-0\n1-1",
  ],
  [
    "a count from an edge",
    nebula(
      { n: text("2"), a: text("x"), l: loop(9, "i"), g: gather("${1}"), e: END },
      "n>l.iterations-override",
      "a>l.main",
      "l>g>e",
    ),
    "x\nx",
  ],
  [
    "a loop until a variable is empty",
    nebula(
      {
        v: keep("todo", "work"),
        l: [
          "loop-start",
          { loopMode: "while-variable-not-empty", collectionVariable: "todo", loopVariable: "i" },
        ],
        g: gather("${i}"),
        if: ["if-else", { content: "${i} == 2" }],
        done: keep("todo", ""),
        e: END,
        t: text("${all}"),
      },
      "v>l>g>if",
      "if.true>done>e>t",
    ),
    "0\n1\n2",
  ],
  [
    "a command's exit code and text",
    nebula(
      {
        c: cli("echo '{{.Name}}'; exit 3"),
        if: ["if-else"],
        ok: text("ok"),
        bad: text("bad: ${1}"),
      },
      "c>if",
      "if.true>ok",
      "if.false>bad",
    ),
    "bad: {{.Name}}",
  ],
  [
    "a script that fails without aborting",
    nebula(
      {
        a: text("```\nbody\n```"),
        c: cli('cat; echo " $WHO"; exit 1', {
          mode: "script",
          stdin: { source: "parents-all" },
          env: { static: { WHO: "me" } },
          flags: { unsetVars: true },
        }),
        p: ["preview"],
      },
      "a>c>p",
    ),
    expect.stringMatching(/^body\s+me$/),
  ],
])("it keeps the meaning of %s", async (_, file, expected) => {
  const { gaps, output } = await importing(file);
  expect(gaps).toEqual([]);
  expect(await output()).toEqual(expected);
});

test("a command is sandboxed, and another node's text runs only after approval", async () => {
  const run = (more) => importing(nebula({ a: text("ls"), c: cli("${1}", more) }, "a>c"));
  const unseen = await run({});
  expect(unseen.gaps).toEqual([expect.stringContaining("which a person must see first")]);
  expect(unseen.report.flows[0].contract.shell).toBe("sandboxed");
  expect((await (await run({ needsUserApproval: true })).project.run("main")).status).toBe(
    "waiting",
  );
});

test("a model gets its settings and its parent's text", async () => {
  const settings = {
    content: "Sum up ${1}",
    model: { id: "anthropic/claude-sonnet-4-5", title: "Sonnet" },
    systemPromptTemplate: "Keep {{ this }}",
    reasoningEffort: "medium",
    timeoutSec: 20,
  };
  const imported = await importing(
    nebula({ a: text("it"), m: ["llm", settings], p: ["preview"] }, "a>m>p"),
  );
  expect(imported.node("m")).toMatchObject({
    timeoutMs: 20_000,
    data: { provider: "anthropic", model: "claude-sonnet-4-5" },
  });
  const model = await modelServer(["Done."]);
  imported.useModel(model);
  expect(await imported.output()).toBe("Done.");
  expect(model.asked[0].messages.map(({ content }) => content)).toEqual([
    "Keep {{ this }}",
    "Sum up it",
  ]);
});

const CALLER = nebula(
  { a: text("A"), b: text("B"), s: ["subflow", { subflowId: "pair" }], t: text("${1} ${2}") },
  "b>s.in-1",
  "a>s.in-0",
  "s.out-1>t",
  "s.out-0>t",
);
const port = (side, portId) => [`subflow-${side}`, { portId }];
const PAIR = {
  id: "pair",
  title: "Pair",
  inputs: [
    { id: "z", name: "First", index: 0 },
    { id: "y", name: "Second", index: 1 },
  ],
  outputs: [
    { id: "q", name: "Both", index: 0 },
    { id: "p", name: "Last", index: 1 },
  ],
  graph: graph(
    {
      y: port("input", "y"),
      z: port("input", "z"),
      j: text("${1}+${2}"),
      p: port("output", "p"),
      q: port("output", "q"),
    },
    "z>j",
    "y>j>q",
    "y>p",
  ),
};

test("a subflow comes along, and its caller follows it to a free id", async () => {
  const mine = { nodes: [] };
  const { report, output, flow } = await importing(CALLER, {
    "subflows/pair.json": PAIR,
    "flows/pair.json": mine,
  });
  expect(report.files).toEqual(["flows/main.json", "flows/pair-2.json"]);
  expect(await output()).toBe("B A+B");
  expect(flow("pair")).toEqual(mine);
});

test("a subflow that was imported first is found, and a missing one is a gap", async () => {
  const child = (await importing(PAIR)).flow();
  expect(await (await importing(CALLER, { "flows/pair.json": child })).output()).toBe("B A+B");
  expect((await importing(CALLER)).gaps).toEqual([
    expect.stringContaining("s: Its subflow is in a file"),
  ]);
});

test.each(["${1} > 3", "${1} == a && ${2} == b"])("the condition %s is a gap", async (content) => {
  const { node } = await importing(nebula({ if: ["if-else", { content }] }));
  expect(node("if").importGaps).toMatchObject([{ original: { content } }]);
});
