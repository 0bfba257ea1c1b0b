import { type Json, type JsonObject, mapValues } from "../../../data/json.ts";
import type { DraftNode, Settings } from "./draft-node.ts";
import { literal } from "./write-template.ts";

export const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

const LOGIN = /(?<=^https?:\/\/)([^\s/?#:@{]*):([^\s/?#]*)@/i;

/** Headers or a query, from an object or a list of `{ key, value }`. The last of a key counts. */
export function readPairs({ data, notes }: DraftNode, key: string): JsonObject | undefined {
  let pairs: JsonObject;
  if (Array.isArray(data.structure(key))) {
    const entries = data.list(key).flatMap((row): [string, Json][] => {
      const name = row.text(row.spelling("key", "name"));
      row.skip("id");
      return name === undefined ? [] : [[name, row.value("value") ?? ""]];
    });
    pairs = Object.fromEntries(entries);
    if (Object.keys(pairs).length < entries.length) {
      notes.push(`"${key}" has a name more than once. Only its last value is kept.`);
    }
  } else {
    const group = data.group(key);
    pairs = mapValues(group.json, (_, name) => group.value(name) ?? "");
  }
  return Object.keys(pairs).length > 0 ? pairs : undefined;
}

/** Moves `user:password@` to `auth`, where the password can be a secret and the host is inferred. */
export function withLoginApart(url: string): { url: string; auth?: Settings } {
  const [, username, password] = Array.from(LOGIN.exec(url) ?? [], decoded);
  if (password === undefined || password.includes("{{")) return { url };
  const auth = { type: "basic", username: literal(username), password };
  return { url: url.replace(LOGIN, ""), auth };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
