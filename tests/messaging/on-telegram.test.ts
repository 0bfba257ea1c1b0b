import { execFileSync } from "node:child_process";
import { expect, test, vi } from "vitest";
import { setWebhookLine } from "../../components/inspector/set-webhook-line.ts";
import { withFreePaths } from "../../lib/flow/webhook-paths.ts";
import { webhooksOf } from "../../lib/flow/webhooks.ts";
import { readUpdate } from "../../lib/messaging/read-update.ts";
import { duplicateFlowFile } from "../../lib/project/duplicate-flow.ts";
import { planImport, writeImport } from "../../lib/project/import-flow.ts";
import { renameFlowFile } from "../../lib/project/rename-flow.ts";
import { handleRequest } from "../../lib/server/handle-request.ts";
import { routerOf } from "../../lib/server/webhooks/router.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { chatService } from "./services.ts";

const SECRET = "made-up-secret";
const ENV = `TELEGRAM_WEBHOOK_SECRET=${SECRET}\n`;
const from = { id: 7, first_name: "Ada", last_name: "Lovelace", username: "ada" };
const message = { message_id: 3, from, chat: { id: -1001234567890 }, text: "Hi" };
const update = { update_id: 1, message };

function bot(settings = {}, steps = {}, env = ENV) {
  const flow = chain({ bot: node("onTelegram", settings), ...steps });
  const project = makeProject({ "flows/main.json": flow, ".env.nextviz": env });
  const send = (body, token = SECRET, path = "main") => {
    const headers = {
      "content-type": "application/json",
      ...(token && { "x-telegram-bot-api-secret-token": token }),
    };
    const request = new Request(`http://app.test/api/nextviz/${path}`, {
      method: "POST",
      headers,
      body: JSON.stringify(body),
    });
    return handleRequest(request, { project: project.engine(), isDevelopment: false });
  };
  return { project, send, runs: () => project.engine().history.list({ limit: 10 }) };
}

test("a bot answers in the chat that wrote to it", async () => {
  const telegram = await chatService("telegram");
  const say = node("telegram", {
    baseUrl: telegram.url,
    chatId: "{{ chatId }}",
    topic: "{{ topic }}",
    replyTo: "{{ messageId }}",
    text: "{{ text }}, {{ sender.name }}",
  });
  await bot({}, { say }, ENV + telegram.env).send(update);
  await vi.waitFor(() => expect(telegram.requests).toHaveLength(1), 10_000);
  expect(telegram.bodies()).toMatchObject([
    { chat_id: "-1001234567890", text: "Hi, Ada Lovelace", reply_parameters: { message_id: 3 } },
  ]);
});

test("answers before the run ends, and drops a repeated update", async () => {
  const { send, runs } = bot({}, { pause: node("wait", { seconds: 600 }) });
  const first = await send(update);
  expect(first.status).toBe(202);
  expect(await (await send(update)).json()).toEqual({ ...(await first.json()), duplicate: true });
  await send({ ...update, update_id: 2 });
  expect(await runs()).toHaveLength(2);
});

test.each([
  ["no token", update, "", ENV, 401],
  ["a wrong token", update, `${SECRET}x`, ENV, 401],
  ["no secret to check with", update, "", "", 500],
  ["an empty secret", update, "", "TELEGRAM_WEBHOOK_SECRET=\n", 500],
  ["what is no update", { message }, SECRET, ENV, 400],
])("refuses %s", async (_name, body, token, env, status) => {
  const { send, runs } = bot({}, {}, env);
  expect((await send(body, token)).status).toBe(status);
  expect(await runs()).toEqual([]);
});

test("takes an update from another chat, and starts no run for it", async () => {
  const { send, runs } = bot({ allowedChats: [5, "-1001234567890"] });
  expect((await send({ update_id: 2, message: { ...message, chat: { id: 6 } } })).status).toBe(200);
  expect((await send({ update_id: 3, poll: { id: "1" } })).status).toBe(200);
  expect((await send(update)).status).toBe(202);
  expect(await runs()).toHaveLength(1);
});

test.each([
  [
    { edited_message: { ...message, text: undefined, caption: "Look" } },
    { kind: "edited_message", text: "Look" },
  ],
  [{ message: { ...message, is_topic_message: true, message_thread_id: 9 } }, { topic: "9" }],
  [{ message: { ...message, message_thread_id: 9 } }, { topic: null }],
  [
    { callback_query: { from: { id: 8 }, message, data: "yes" } },
    { text: "yes", chatId: "-1001234567890", sender: { id: "8" } },
  ],
  [{ poll: { id: "1" } }, { kind: "poll", text: "", chatId: null, sender: null }],
])("reads %j", (event, expected) => {
  expect(readUpdate({ update_id: 1, ...event })).toMatchObject(expected);
});

test("its path is a webhook's", async () => {
  const { project } = bot();
  project.write("flows/other.json", chain({ hook: node("onHTTP", { path: "main" }) }));
  const flows = await project.engine().registry.flows();
  expect(routerOf(flows).conflicts).toMatchObject([
    { message: expect.stringContaining('node "bot"') },
  ]);
  const [{ flow }, { flow: other }] = flows;
  expect(withFreePaths(flow, webhooksOf(other)).nodes[0].data.path).toBe("main/main");
});

test.each([
  [true, "main", "next"],
  [false, "next", "main"],
])("renamed with keepPaths: %s, it answers at %s and not at %s", async (keepPaths, at, notAt) => {
  const { project, send } = bot();
  await renameFlowFile(project.engine(), { from: "main", to: "next", keepPaths });
  expect((await send(update, SECRET, at)).status).toBe(202);
  expect((await send(update, SECRET, notAt)).status).toBe(404);
});

test("a copy and an import each get an address of their own, behind the secret", async () => {
  const { project, send, runs } = bot({ path: "bot" });
  const engine = project.engine();
  const [{ flow }] = await engine.registry.flows();
  const imported = { flows: [{ flow, notes: [] }], modules: new Map(), secrets: [] };
  const copies = [await duplicateFlowFile(engine, "main")];
  const { fingerprint } = await planImport(engine, imported);
  copies.push(await writeImport(engine, imported, fingerprint));
  for (const path of ["bot", ...copies.map((id) => `${id}/bot`)]) {
    expect((await send(update, "wrong", path)).status).toBe(401);
    await send(update, SECRET, path);
  }
  expect((await runs()).map(({ flowId }) => flowId).sort()).toEqual(["main", ...copies].sort());
});

test.each([
  ["https://a.test/api/it's", "url=https://a.test/api/it's"],
  ["http://localhost:3000/api/bot", "url=https://tunnel.test/api/bot"],
])("the setWebhook line for %s", (url, field) => {
  const env = { TELEGRAM_BOT_TOKEN: "1:a", MINE: "s", PUBLIC_URL: "https://tunnel.test" };
  // The shell prints the words in place of sending them.
  const line = setWebhookLine(url, { secret: "MINE" }).replace(/^curl/, "echo");
  expect(String(execFileSync("/bin/sh", ["-c", line], { env }))).toBe(
    `https://api.telegram.org/bot1:a/setWebhook --data-urlencode ${field} -d secret_token=s\n`,
  );
});
