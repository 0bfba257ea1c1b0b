import { expect, test } from "vitest";
import { modelServer } from "../support/model-server.ts";
import { remoteService, sendJson } from "../support/remote.ts";
import { graph, importing } from "./importing.ts";

const older = (nodes, ...edges) => ({
  version: "1.0",
  flows: [{ id: "old", ...graph(nodes, ...edges) }],
});
const START = ["manualTrigger", { label: "Go" }];

test("all flows of a file are imported, the active one first", async () => {
  const flows = ["a", "b", "A", "../c"].map((id) => ({ id, ...graph({ start: START }) }));
  const { report } = await importing({ version: "1.0", activeFlowId: "b", flows });
  expect(report.flows.map(({ id, valid }) => [id, valid])).toEqual([
    ["b", true],
    ["a", true],
    ["A-2", true],
    ["c", true],
  ]);
});

test("requests are sent as they were, and the next one reads the answer", async () => {
  const api = await remoteService((_, reply) => sendJson(reply, { ids: [7] }, 404));
  const first = {
    url: `${api.url}/users/{{ $json.user.name }}`,
    method: "post",
    authType: "bearer",
    authToken: "open-sesame",
    queryParams: [
      { key: "q", value: "{{$json['a b']}}" },
      { key: "", value: "" },
    ],
    sendHeaders: false,
    headers: [{ key: "X-Off", value: "1" }],
    bodyType: "json",
    body: '{"said":{"text":"{{ $json.text }}"}}',
  };
  const second = { url: `${api.url}/{{ $json.data.ids.0 }}/{{ status }}` };
  const nodes = {
    start: START,
    a: ["httpRequest", first],
    log: ["logData"],
    b: ["httpRequest", second],
  };
  const { project, report, output } = await importing(older(nodes, "start>a>log>b"));
  expect(report.secrets).toEqual(["OLD_TOKEN"]);
  project.write(".env.nextviz", "OLD_TOKEN=open-sesame");
  await output({ user: { name: "ada" }, "a b": "x y", text: 'a "b"' });
  expect(api.requests).toMatchObject([
    {
      method: "POST",
      url: expect.stringMatching(/^\/users\/ada\?q=x(\+|%20)y$/),
      headers: { authorization: "Bearer open-sesame" },
      text: '{"said":{"text":"a \\"b\\""}}',
    },
    { method: "GET", url: "/7/404" },
  ]);
  expect(api.requests[0].headers["x-off"]).toBeUndefined();
  expect(report.flows[0].notes).toMatchObject([
    { nodeId: "a", message: expect.stringContaining('"headers"') },
  ]);
});

test("a chat's agent is asked with its history, and its model's card is folded in", async () => {
  const chatModel = { provider: "openai", type: "gpt-4o-mini", apiKeyRef: "MY_KEY" };
  const agent = {
    chatModel,
    systemPrompt: "Be brief",
    promptTemplate: "${1}: {{ $json.message }}",
  };
  const nodes = {
    chat: ["chatTrigger"],
    ai: ["aiAgent", agent],
    card: ["chatModelNode", { chatModel }],
  };
  const imported = await importing(graph(nodes, "chat>ai", "ai.model-out>card.model-in"));
  expect(imported.node("ai").data).toMatchObject({ model: "gpt-4o-mini", secret: "MY_KEY" });
  const model = await modelServer();
  imported.useModel(model);
  const history = [
    { role: "user", content: "Earlier" },
    { role: "assistant", content: "Yes" },
  ];
  expect(await imported.output({ message: "Hi", history })).toMatchObject({ response: "Hello." });
  expect(model.asked[0].messages.map(({ content }) => content)).toEqual([
    "Be brief",
    "Earlier",
    "Yes",
    "${1}: Hi",
  ]);
});

test("each rule of a schedule is a trigger", async () => {
  const rules = [
    [{ interval: "seconds", every: 30 }, { everySeconds: 30 }],
    [{ interval: "minutes", every: 15 }, { cron: "*/15 * * * *" }],
    [{ interval: "minutes", every: 90 }, { everySeconds: 5400 }],
    [{ interval: "hours", every: 6, minute: 5 }, { cron: "5 */6 * * *" }],
    [{ interval: "hours", every: 5 }, { everySeconds: 18_000 }],
    [{ interval: "days", hour: 9, minute: "30", weekday: 2 }, { cron: "30 9 * * *" }],
    [{ interval: "weeks", weekday: 0, hour: 8 }, { cron: "0 8 * * 0" }],
    [{ interval: "weeks", weekday: ["Monday", 5] }, { cron: "0 0 * * MON,5" }],
    [{ interval: "months", every: 3, dayOfMonth: 15 }, { cron: "0 0 15 */3 *" }],
    [{ interval: "cron", cronExpression: "1 2 3 4 *" }, { cron: "1 2 3 4 *" }],
  ];
  const triggerRules = rules.map(([rule]) => rule);
  const nodes = { at: ["scheduleTrigger", { triggerRules }], log: ["logData"] };
  const { flow, output } = await importing(older(nodes, "at>log"));
  const made = flow().nodes.filter(({ type }) => type === "onSchedule");
  expect(made.map(({ data }) => data)).toEqual(rules.map(([, data]) => data));
  expect(await output({ n: 1 }, { trigger: made.at(-1).id })).toEqual({ n: 1 });
});

test.each([
  ["scheduleTrigger", { triggerRules: [{ interval: "weeks", every: 2 }] }, "cannot skip weeks"],
  ["scheduleTrigger", {}, "has no rule"],
  ["httpRequest", { url: "http://127.0.0.1/{{ $json.a + 1 }}" }, '"url" has an expression'],
  ["httpRequest", { url: "http://127.0.0.1/", method: "BREW" }, '"data.method" is not one of'],
  ["aiAgent", { chatModel: { provider: "acme", type: "x" } }, "provider is not known"],
])("%s with %j is a gap", async (type, data, message) => {
  expect((await importing(older({ n: [type, data] }))).gaps).toEqual([
    expect.stringContaining(message),
  ]);
});
