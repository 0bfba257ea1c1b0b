import { type Json, toText } from "../../../data/json.ts";
import type { Draft } from "../graph/draft.ts";
import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import { expressionMessage } from "../graph/gap-messages.ts";
import { METHODS, readPairs, withLoginApart } from "../graph/http-settings.ts";
import { hole, literal, mapTexts } from "../graph/write-template.ts";

const OPERATORS = new Map([
  ...["=", "==", "===", "equals"].map((sign) => [sign, "equals"] as const),
  ...["!=", "!==", "not_equals"].map((sign) => [sign, "not_equals"] as const),
  ...Object.entries({ ">": "gt", ">=": "gte", "<": "lt", "<=": "lte", contains: "contains" }),
  ...Object.entries({ startsWith: "starts_with", endsWith: "ends_with" }),
]);

export const FLOWORK_TYPES = new Map<string, (node: DraftNode, draft: Draft) => Step>([
  ["http-request", httpRequest],
  ["data-filter", dataFilter],
  ["email-sender", emailSender],
]);

function httpRequest(node: DraftNode, draft: Draft): Step {
  const { data } = node;
  node.takeHandles({ plain: ["response"], feeds: new Map([["body", "body"]]) });
  // What leaves by `response` is the body alone.
  draft.after(node, "response", { type: "set", data: { value: hole("input.body").written } });
  const url = setting(node, "url");
  const queryKey = data.spelling("query", "params");
  const settings = {
    ...(url !== undefined && withLoginApart(toText(url))),
    method: data.choice("method", METHODS),
    query: setting(node, queryKey, readPairs(node, queryKey)),
    headers: setting(node, "headers", readPairs(node, "headers")),
    body: setting(node, "body"),
  };
  return { type: "httpRequest", data: settings };
}

function dataFilter(node: DraftNode, draft: Draft): Step {
  const { data } = node;
  node.takeHandles({ plain: ["data", "filtered"] });
  draft.after(node, "filtered", { type: "data.rows" });
  const field = data.text("field");
  const op = OPERATORS.get(data.text("operator") ?? "");
  if (!op) data.refuse("operator", "Its operator is not known here. Choose one.");
  if (field?.includes(".")) {
    data.refuse("field", "A filter here tests a column, not a path. Make one with data.map first.");
  }
  const leaf = { field: literal(field), op: op ?? "equals", value: setting(node, "value") ?? "" };
  return { type: "data.filter", data: { conditions: { all: [leaf] } } };
}

function emailSender(node: DraftNode, draft: Draft): Step {
  const feeds = new Map(Object.entries({ body: "text", subject: "subject", to: "to" }));
  node.takeHandles({ feeds });
  const isFed = (name: string) => node.incoming.some(({ targetHandle }) => targetHandle === name);
  const [from, subject, text, html] = ["from", "subject", "body", "html"].map((key) =>
    setting(node, key),
  );
  const server = serverOf(node);
  if (!server.host) node.notes.push("It sends through the server in the secret SMTP_URL.");
  if (from === undefined) node.notes.push("It names no sender, so that is the secret EMAIL_FROM.");
  const sendsInput = html === undefined && !isFed("text") && node.incoming.length > 0;
  const settings = {
    ...server,
    ...Object.fromEntries(["to", "cc", "bcc"].map((key) => [key, setting(node, key)])),
    from: from ?? hole("secrets.EMAIL_FROM").written,
    subject: subject ?? (isFed("subject") ? undefined : literal(draft.name ?? draft.id)),
    text: text ?? (sendsInput ? hole("input").written : undefined),
    html,
  };
  return { type: "email", data: settings };
}

function serverOf({ data, notes }: DraftNode): Settings {
  const host = literal(data.text("host"));
  if (host === undefined) return { provider: "smtp" };
  const user = literal(data.text(data.spelling("user", "username")));
  if (user && data.value(data.spelling("password", "pass")) !== undefined) {
    notes.push("Its password is left out. Store it with `nextviz secrets set SMTP_PASSWORD`.");
  }
  return { provider: "smtp", host, port: data.number("port"), user };
}

/** Flowork describes no templates, so what looks like one cannot be told from text. */
function setting({ data }: DraftNode, key: string, value = data.value(key)): Json | undefined {
  if (value === undefined) return undefined;
  const inert = mapTexts(value, literal);
  if (JSON.stringify(inert) !== JSON.stringify(value)) data.refuse(key, expressionMessage(key));
  return inert;
}
