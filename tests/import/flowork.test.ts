import { expect, test } from "vitest";
import { remoteService, sendJson } from "../support/remote.ts";
import { smtpServer } from "../support/smtp-server.ts";
import { graph, importing } from "./importing.ts";

test("a report fetches, filters and mails, also when there are no rows", async () => {
  const rows = [
    { name: "low", price: 9 },
    { name: "high", price: 120 },
  ];
  const api = await remoteService((_, reply, count) => sendJson(reply, count === 1 ? rows : []));
  const smtp = await smtpServer();
  const nodes = {
    1: ["http-request", { url: `${api.url}/prices` }],
    2: ["data-filter", { field: "price", operator: ">", value: 100 }],
    3: ["email-sender", { to: "team@example.com" }],
  };
  const file = {
    id: "prices",
    name: "Prices",
    ...graph(nodes, "1.response>2.data", "2.filtered>3.body"),
  };
  const env = `EMAIL_FROM=bot@example.com\nSMTP_URL=smtp://127.0.0.1:${smtp.port}`;
  const { report, output } = await importing(file, { ".env.nextviz": env });
  expect(report.flows).toMatchObject([{ id: "prices", valid: true }]);
  await output();
  await output();
  expect(smtp.mails[0]).toMatchObject({ subject: "Prices", recipients: ["team@example.com"] });
  expect(smtp.mails.map(({ text }) => JSON.parse(text))).toEqual([[rows[1]], []]);
});

const TAG = {
  id: "custom_17",
  name: "Tag It",
  icon: "🏷",
  schema: JSON.stringify([
    { name: "tag", displayName: "Tag", type: "string", default: "plain" },
    { name: "times", type: "number", default: 1 },
  ]),
  logic:
    "const { tag, times } = node.data.config;\nreturn { tags: [...(inputData?.tags ?? []), tag.repeat(times)] };",
};

test("a custom module becomes one of ours", async () => {
  const nodes = { a: ["custom_17"], b: ["custom_17", { config: { tag: "{{x}}", times: "2" } }] };
  const { report, output } = await importing({
    ...graph(nodes, "a.out>b.in"),
    customModules: [TAG],
  });
  expect(report.files).toEqual(["nodes/tag-it.module.json", "flows/main.json"]);
  expect(await output()).toEqual({ tags: ["plain", "{{x}}{{x}}"] });
});

test("a broken module is kept in a gap", async () => {
  const broken = { ...TAG, logic: "return (" };
  const { flow, report } = await importing({
    ...graph({ a: ["custom_17"] }),
    customModules: [broken],
  });
  expect(report.files).toEqual(["flows/main.json"]);
  expect(flow()).toMatchObject({
    importGaps: [{ original: broken }],
    nodes: [{ type: "gap:custom_17" }],
  });
});
