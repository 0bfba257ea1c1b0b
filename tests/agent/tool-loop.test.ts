import { expect, test } from "vitest";
import { parseLines } from "../../lib/runtime/journal.ts";
import { noSandbox } from "../../lib/sandbox/process/no-sandbox.ts";
import { eventually } from "../support/cli.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { remoteService, sendJson } from "../support/remote.ts";
import { agentProject, calling } from "./support.ts";

test("runs each call with the model's arguments, and all that follows the tool", async () => {
  const { run, told, model } = await agentProject(
    [
      calling(["greet", { name: "Ada" }], ["greet", { name: "{{ 1 }}" }]),
      calling(["say", { n: 2 }]),
      "Done.",
    ],
    { greet: set("Hi {{ name }}"), say: set("{{ input.n }}"), unused: set(1) },
    {
      settings: { price: { input: 1000, output: 2000 } },
      nodes: {
        first: set("!"),
        wrap: node("text", { content: "${1}${2}{{ nodes.first }}" }),
        after: node("text", { content: "${1}" }),
      },
      edges: ["first -> a", "greet -> wrap", "say -> wrap", "a -> after"],
    },
  );
  const { output, nodes, gasUsed, usage, error } = await run();

  expect(error).toBeUndefined();
  expect(told()).toEqual(["Hi Ada!", "Hi {{ 1 }}!", "2!"]);
  expect(output).toBe("Done.");
  expect(nodes.a.output).toMatchObject({ steps: 3, usage: { tokens_used: 36, cost: 0.051 } });
  expect(nodes.a.output.calls[2]).toEqual({ tool: "say", arguments: { n: 2 }, result: "2!" });
  expect(nodes.greet).toMatchObject({ status: "succeeded", call: 1 });
  expect(nodes.greet).not.toHaveProperty("pass");
  expect(nodes.unused.status).toBe("skipped");
  expect(usage.tokens).toBe(36);
  // Nine nodes' steps, three calls, and three requests of under a hundred tokens.
  expect(gasUsed).toBe(9 + 3 * 10 + 3 * (15 + 1));
  expect(new Set(model.requests.map(({ headers }) => headers["idempotency-key"])).size).toBe(3);
});

test("describes a tool from its node, its subflow, or what the agent states", async () => {
  const parameters = { type: "object", properties: { q: { type: "string" } } };
  const refund = graph(
    { id: node("subflowInput", { name: "order" }), out: set("{{ input }} {{ trigger.why }}") },
    ["id -> out"],
    { description: "Refunds an order." },
  );
  const { run, model, told } = await agentProject(
    [calling(["refund", { order: 7, why: "late" }]), "Done."],
    {
      add: code("return input.x + input.y"),
      off: set(1, { active: false }),
      pause: node("wait", { seconds: "{{ input.seconds }}" }, { label: "Pause" }),
      refund: node("subflow", { flow: "refund" }),
      search: set("{{ input.q }}"),
      write: node("text", { content: "{{ input.to }} {{ tone ?? Math.PI }} {{ input.cc?.name }}" }),
    },
    {
      settings: { tools: [{ node: "search", name: "find", description: "Finds.", parameters }] },
      files: { "flows/refund.json": refund },
    },
  );
  expect((await run()).output.response).toBe("Done.");

  const offered = Object.fromEntries(
    model.asked[0].tools.map((tool) => [tool.function.name, tool.function]),
  );
  const fields = (name) => [
    Object.keys(offered[name].parameters.properties),
    offered[name].parameters.required,
  ];
  expect(Object.keys(offered)).toEqual(["add", "pause", "refund", "find", "write"]);
  expect(offered.find).toEqual({ name: "find", description: "Finds.", parameters });
  expect(offered.refund.description).toBe("Refunds an order.");
  expect(offered.pause.description).toMatch(/^Pause: Waits/);
  expect(offered.pause.parameters.properties.seconds.type).toBe("number");
  expect(fields("add")).toEqual([["x", "y"], []]);
  expect(fields("refund")).toEqual([["order", "why"], ["order"]]);
  expect(fields("write")).toEqual([["to", "tone", "cc"], ["to"]]);
  expect(told()).toEqual(["7 late"]);
});

test("takes a subflow's parameters from its onMcp trigger", async () => {
  const inputSchema = { type: "object", properties: { n: { type: "integer" } } };
  const inner = chain({ start: node("onMcp", { inputSchema }), out: set("{{ input.n }}") });
  const { run, model, told } = await agentProject(
    [calling(["inner", { n: 4 }]), "Done."],
    { inner: node("subflow", { flow: "inner" }) },
    { files: { "flows/inner.json": inner } },
  );
  await run();
  expect([model.asked[0].tools[0].function.parameters, told()]).toEqual([inputSchema, ["4"]]);
});

test("tells the model of bad calls and failures, with secrets masked and long results cut", async () => {
  const flaky = await remoteService((_, reply, count) =>
    sendJson(reply, count, count > 1 ? 200 : 500),
  );
  const { run, told, model } = await agentProject(
    [
      calling(
        ["echo", {}],
        ["echo", "{oops"],
        ["echo", "[]"],
        ["broken"],
        ["slow"],
        ["leak"],
        ["flaky"],
      ),
      "Sorry.",
    ],
    {
      echo: set("{{ input.text }}"),
      broken: node("fail", { message: "No {{ secrets.TOKEN }}." }),
      slow: node("httpRequest", { url: (await remoteService(() => {})).url }, { timeoutMs: 50 }),
      leak: set(`${"x".repeat(195)}{{ secrets.TOKEN }}`),
      flaky: node("httpRequest", { url: flaky.url }, { retry: { attempts: 2, delayMs: 1 } }),
    },
    { settings: { maxResultLength: 200 }, files: { ".env.nextviz": "TOKEN=maple-7730-birch" } },
  );
  const { status, output } = await run();

  expect(status).toBe("succeeded");
  expect(told()).toEqual([
    expect.stringMatching(/^Error INVALID_INPUT: The arguments do not fit.*"text"/),
    expect.stringMatching(/^Error INVALID_INPUT: The arguments are not JSON/),
    "Error INVALID_INPUT: The arguments should be an object, not a list.",
    "Error NODE_FAILED: No [masked].",
    expect.stringMatching(/^Error TIMEOUT/),
    `${"x".repeat(195)}[mask\n[Cut: these are the first 200 of 203 characters.]`,
    expect.stringContaining('"status":200'),
  ]);
  expect(output.calls.filter(({ failed }) => failed)).toHaveLength(5);
  expect(JSON.stringify(model.asked)).not.toContain("maple");
});

test("denies a host, a path and a tool outside the contract, and audits each", async () => {
  const other = await remoteService();
  const inner = chain({ save: node("logData", { file: "inner/log.txt" }) });
  const { run, told } = await agentProject(
    [
      calling(["get", { url: other.url }], ["save", { to: "../x" }], ["shell", {}], ["inner"]),
      "No.",
    ],
    {
      get: node("httpRequest", { url: "{{ input.url }}" }),
      save: node("logData", { file: "{{ input.to }}" }),
      inner: node("subflow", { flow: "inner" }),
    },
    { contract: { write: ["out/"] }, files: { "flows/inner.json": inner } },
  );
  const { audit, nodes } = await run();

  expect(told()).toEqual(Array(4).fill(expect.stringMatching(/^Error PERMISSION_DENIED/)));
  expect(told()[0]).toBe(`Error PERMISSION_DENIED: The contract does not allow GET ${other.url}/.`);
  const denied = audit
    .filter(({ allowed }) => !allowed)
    .map(({ nodeId, act }) => `${nodeId} ${act}`);
  expect(denied.sort()).toEqual(["a tool", "get http", "inner/save write", "save write"]);
  expect(nodes.get.error.fix.grant.key).toBe("http");
  expect(other.requests).toEqual([]);
});

test("never tells the model how a denial could be lifted", async () => {
  const { run, told } = await agentProject(
    [calling(["routed", { to: "x.txt" }], ["danger"], ["evil", { text: "id" }], ["bare"]), "No."],
    {
      routed: node("logData", { file: "{{ input.to }}" }, { onError: "route" }),
      danger: node("shell", { content: "sudo true" }),
      evil: node("shell", { content: "eval {{ text }}" }),
      bare: node("fail", { message: noSandbox("there is none", "Install one").message }),
    },
  );
  const { nodes } = await run();
  expect(nodes.routed.error.message).toContain('"write": ["x.txt"]');
  expect(told()).toEqual([
    expect.stringMatching(/PERMISSION_DENIED.*x\.txt\."}}$/),
    expect.stringMatching(/Safe mode does not allow [^.]*\.$/),
    expect.stringMatching(/Pass it as an argument\.$/),
    expect.stringMatching(/there is none\. Install one\.$/),
  ]);
});

test("holds the model's own requests to the contract", async () => {
  const { run, model } = await agentProject(["Hi."], {}, { contract: { http: [] } });
  const { error } = await run();
  expect(error).toMatchObject({ code: "PERMISSION_DENIED", fix: { grant: { key: "http" } } });
  expect(model.asked).toEqual([]);
});

test("stops at its step limit, without the calls that no turn would read", async () => {
  const count = node("global", { operation: "increment", key: "n" });
  const { run, model } = await agentProject(
    [calling(["count"])],
    { count },
    { settings: { maxSteps: 3 } },
  );
  const { error, nodes } = await run();
  expect(error).toMatchObject({ code: "LIMIT_EXCEEDED", nodeId: "a" });
  expect([model.asked.length, nodes.count.output]).toEqual([3, 2]);
});

test("never hands OUT_OF_GAS to the model", async () => {
  const spin = code("for (;;);", { onError: "route" });
  const { run, model } = await agentProject(
    [calling(["spin"]), "Hi."],
    { spin },
    { contract: { gas: 60 } },
  );
  expect((await run()).error).toMatchObject({ code: "OUT_OF_GAS", nodeId: "spin" });
  expect(model.asked).toHaveLength(1);
});

test("makes no call of a turn that was cut off", async () => {
  const { run } = await agentProject([{ ...calling(["tool"]), finish: "length" }], {
    tool: set(1),
  });
  const { error, nodes } = await run();
  expect(error.message).toContain("cut off");
  expect(nodes.tool).toBeUndefined();
});

test("goes on after a retry with no call repeated, and checks its answer against the schema", async () => {
  const schema = { type: "object", required: ["n"] };
  const { run, model } = await agentProject(
    [calling(["count"]), { status: 500, error: "Busy." }, "{}", '{"n":1}'],
    { count: node("global", { operation: "increment", key: "n" }) },
    { settings: { schema }, options: { retry: { attempts: 3, delayMs: 1 } } },
  );
  const { output, nodes } = await run();
  expect(output.json).toEqual({ n: 1 });
  expect([nodes.count.output, nodes.a.attempts, model.asked.length]).toEqual([1, 3, 4]);
});

test("sends its key, and keeps it out of a vendor's error", async () => {
  const { run, model } = await agentProject(
    [{ status: 401, error: "Wrong key maple-7730." }],
    {},
    { settings: { secret: "KEY" }, files: { ".env.nextviz": "KEY=maple-7730" } },
  );
  expect((await run()).error.message).toMatch(/401 Wrong key \[masked\]/);
  expect(model.requests[0].headers.authorization).toBe("Bearer maple-7730");
});

test("streams through the engine while the model is still writing", async () => {
  let finish = (_text) => {};
  const rest = new Promise((resolve) => (finish = resolve));
  const { run, project } = await agentProject([{ text: ["Hel", rest] }]);
  const running = run();
  await eventually(async () => {
    const [{ runId }] = await project.engine().history.list({ limit: 1 });
    const { lines } = await project.engine().history.unseal(runId);
    expect(parseLines(lines).find(({ type }) => type === "stream").text).toBe("Hel");
  });
  finish("lo.");
  expect((await running).output.response).toBe("Hello.");
});

test("remembers by session, and nothing without one", async () => {
  const settings = { prompt: "{{ say }}", sessionId: "{{ session }}" };
  const { run, model } = await agentProject((_, count) => `r${count}`, {}, { settings });
  for (const [at, session] of [1, 2, 1, null, null].entries())
    await run({ session, say: `m${at + 1}` });
  const sent = model.asked.map(({ messages }) => messages.map(({ content }) => content).join(" "));
  expect(sent).toEqual(["m1", "m2", "m1 r1 m3", "m4", "m5"]);
});

test("works inside a loop, with a loop and another agent among its tools", async () => {
  const script = ({ messages, tools }) => {
    if (!tools) return "inner";
    return messages.length === 1
      ? calling(["each", { list: [1, 2] }], ["helper"])
      : messages[2].content + messages[3].content;
  };
  const { project, model } = await agentProject(script);
  const agent = node("agent", { ...model.settings, prompt: "Help." });
  const flow = graph(
    {
      loop: node("loopStart", { iterations: 2 }),
      a: agent,
      each: node("loopStart", { items: "{{ input.list }}" }),
      eachEnd: node("loopEnd", { loop: "each" }),
      helper: agent,
      words: set("{{ input.response }}{{ index }}"),
      reply: set("{{ input.response }}"),
      end: node("loopEnd", { loop: "loop" }),
    },
    [
      "loop -> a",
      "a.tools -> each",
      "each -> eachEnd",
      "a.tools -> helper",
      "helper -> words",
      "a -> reply",
      "reply -> end",
    ],
  );
  project.write("flows/nested.json", flow);
  expect((await project.run("nested")).output).toEqual(["[1,2]inner0", "[1,2]inner1"]);
});
