import { expect, test } from "vitest";
import { wrappedClass } from "../../lib/flow/import/choola/read-class.ts";
import { modelServer } from "../support/model-server.ts";
import { graph, importing } from "./importing.ts";

const node = (type, config) => [type, { label: "Step", config }];
const ASK = "workflows.demo.nodes.ask.Ask";
const asking = (prompt) => node(ASK, { credential_name: "my-key", prompt });

test("a model's answer is added to the payload, through a thin wrapper", async () => {
  const nodes = {
    hook: node("choola.core.nodes.webhook_trigger.WebhookTrigger", {
      path: "/hooks/in",
      method: "PUT",
      response_mode: "immediate",
    }),
    one: asking('Greet {body[names][0]} as {{"a": {{{count}}}}} for ${count}'),
    two: asking("Shorten {llm_response}"),
  };
  const wrapper = "class Ask(LLM):\n    pass\n";
  const imported = await importing(graph(nodes, "hook>one>two"), { "from/nodes/ask.py": wrapper });
  expect(imported.node("hook").data).toEqual({
    path: "hooks/in",
    method: "PUT",
    responseMode: "immediate",
  });
  expect(imported.node("one").data).toMatchObject({
    provider: "anthropic",
    secret: "MY_KEY",
    maxTokens: 1024,
  });
  const model = await modelServer(["First", "Second"]);
  imported.useModel(model);
  const payload = { body: { names: ["Ada"] }, count: 2 };
  expect(await imported.output(payload)).toEqual({
    ...payload,
    llm_response: "Second",
    llm_model: "claude-sonnet-4-20250514",
    llm_provider: "claude",
  });
  expect(model.asked.map(({ messages }) => messages[0].content)).toEqual([
    'Greet Ada as {"a": {2}} for $2',
    "Shorten First",
  ]);
});

test("a form whose class is not at hand is told by its settings", async () => {
  const field = {
    label: "Size",
    field_name: "size",
    field_type: "dropdown",
    required: true,
    options: ["S", 2],
  };
  const config = {
    path: "/f",
    form_title: "T",
    form_description: "D",
    submit_label: "Go",
    form_fields: JSON.stringify([field]),
  };
  const imported = await importing(graph({ f: node("workflows.demo.nodes.mine.Mine", config) }));
  expect(imported.report.flows).toMatchObject([
    { valid: true, notes: [{ message: expect.stringContaining("not at hand") }] },
  ]);
  expect(imported.node("f").data).toEqual({
    path: "f",
    title: "T",
    description: "D",
    submitLabel: "Go",
    responseMode: "after_workflow",
    fields: [
      { name: "size", label: "Size", type: "dropdown", required: true, options: ["S", "2"] },
    ],
  });
});

test("Python and a format are gaps", async () => {
  const source = [
    "class Ask(LLM):",
    "    async def execute(self, payload, context):",
    "        return {}",
  ];
  const file = graph({ a: asking("{n:.2f}") });
  const withCode = await importing(file, { "from/nodes/ask.py": source.join("\n") });
  expect(withCode.node("a")).toMatchObject({
    type: `gap:${ASK}`,
    importGaps: [{ original: { source } }],
  });
  expect((await importing(file)).gaps).toEqual([
    expect.stringContaining('"prompt" has an expression'),
  ]);
});

test.each([
  ["class A(LLM): pass", "LLM"],
  [
    '"""doc\nclass A(X): pass"""\r\nclass A(llm.LLM):\r\n  """Asks."""\r\n\r\n  name = "A" # its name\r\n',
    "LLM",
  ],
  [
    "from choola.core.nodes.llm import LLM as Base\nclass A(Base):\n  ...\nclass B(Base):\n  x = 1",
    "LLM",
  ],
  ["class A(LLM):\n  pass\n\n# later\n  fields = []", undefined],
  ["from .mine import (\n  LLM,\n)\nclass A(LLM): pass", undefined],
  ["class LLM(BaseNode):\n  def execute(): ...\nclass A(LLM): pass", undefined],
  ["class A(LLM): pass\nA.execute = mine", undefined],
  ["@cached\nclass A(LLM): pass", undefined],
  ["class A(Mixin, LLM): pass", undefined],
])("%j wraps %j", (source, base) => {
  expect(wrappedClass(source, "A")).toBe(base);
});
