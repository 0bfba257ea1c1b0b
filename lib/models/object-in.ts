import { isRecord, type JsonObject } from "../data/json.ts";
import { parseOrNothing } from "../data/parse-or-nothing.ts";

/** The object that a text holds as JSON, or else an empty one. */
export function objectIn(text = ""): JsonObject {
  const parsed = parseOrNothing(text);
  return isRecord(parsed) ? (parsed as JsonObject) : {};
}
