import { type Json, toText } from "../../../data/json.ts";
import type { DraftNode, Settings, Step } from "../graph/draft-node.ts";
import { METHODS, readPairs, withLoginApart } from "../graph/http-settings.ts";
import { translate } from "./templates.ts";

const AUTH_KEYS = [
  "authToken",
  "authUsername",
  "authPassword",
  "authApiKeyHeader",
  "authApiKeyValue",
];
const BODILESS = ["GET", "HEAD", "OPTIONS"];

export function httpRequest(node: DraftNode): Step {
  const { data } = node;
  const method = data.choice("method", METHODS) ?? "GET";
  const bodyType = data.choice("bodyType", ["json", "form", "text", "raw", "none"]) ?? "json";

  /** The form keeps what was typed under a switch that is off. */
  function sent(key: string, toggle: string, value: Json | undefined, applies = true) {
    if (data.flag(toggle) !== false && applies) return translate(node, key, value);
    if (value !== undefined) node.notes.push(`"${key}" is left out, since it was never sent.`);
    return undefined;
  }
  const takesBody = !BODILESS.includes(method) && bodyType !== "none";
  const body = sent("body", "sendBody", data.value("body"), takesBody);
  const address = withLoginApart(toText(translate(node, "url", data.text("url") ?? "{{ url }}")));
  const settings = {
    url: address.url,
    method,
    query: sent("queryParams", "sendQueryParams", readPairs(node, "queryParams")),
    headers: sent("headers", "sendHeaders", readPairs(node, "headers")),
    ...(body !== undefined && { body, bodyType: bodyType === "raw" ? "text" : bodyType }),
    auth: authOf(node) ?? address.auth,
    failOnStatus: false,
  };
  return { type: "httpRequest", data: settings };
}

function authOf(node: DraftNode): Settings | undefined {
  const { data } = node;
  const [token, username, password, name, key] = AUTH_KEYS.map((each) =>
    translate(node, each, data.text(each)),
  );
  const type = data.choice("authType", ["none", "bearer", "basic", "apiKey"]) ?? "none";
  if (type === "bearer" && token) return { type, token };
  if (type === "basic" && username) return { type, username, password };
  if (type === "apiKey" && key) return { type, name, token: key };
  if (type !== "none" || (token ?? password ?? key)) {
    node.notes.push("Its authentication is left out, since it was off or had no value.");
  }
  return undefined;
}
