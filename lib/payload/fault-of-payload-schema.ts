import { faultOfSchema } from "../data/fault-of-schema.ts";
import { isRecord, type Json, type JsonObject } from "../data/json.ts";
import { nearMiss } from "../data/near-miss.ts";
import { combinedIn, KEYWORDS, keysOf, namedAt, partsOf } from "../data/schema-parts.ts";
import { messageOf } from "../errors.ts";
import type { Finding } from "../flow/problem.ts";
import { linearPattern } from "./linear-pattern.ts";

/** These apply a schema to the very value that is being checked. */
const IN_PLACE = ["allOf", "anyOf", "oneOf", "not", "if", "then", "else"];
/** Other dialects have them, and nothing is lost when they are passed over. */
const HARMLESS = ["example", "id"];
const UNSUPPORTED = new Map([
  ["$dynamicRef", 'Use "$ref".'],
  ["$recursiveRef", 'Use "$ref".'],
  ["nullable", 'Write "type": ["string", "null"] or the like.'],
]);

/** What is wrong with a trigger's `schema`. Strangers' data is checked with it, so the rules are strict. */
export function faultOfPayloadSchema(schema: Json | undefined): Finding | undefined {
  if (schema === undefined) return undefined;
  const message = faultOfSchema(schema) ?? faultsIn(schema).next().value;
  return message ? { setting: "schema", message } : undefined;
}

function* faultsIn(root: Json): Generator<string, void> {
  const parts = partsOf(root);
  for (const [reference, part] of parts) {
    if (!isRecord(part)) continue;
    for (const keyword of Object.keys(part)) {
      const fault =
        keyword === "$ref" ? faultOfReference(part, parts, root) : faultOfKeyword(keyword, part);
      if (fault) yield `${[...keysOf(reference), keyword].join(".")} ${fault}`;
    }
  }
}

function faultOfReference(part: JsonObject, parts: ReadonlyMap<string, Json>, root: Json) {
  const target = parts.get(String(part.$ref));
  if (target === undefined) return 'should lead to a schema in this one, as "#/$defs/a" does.';
  const isEndless = combinedIn(target, root, IN_PLACE).includes(part);
  return isEndless ? "leads back to itself with no field or item in between." : undefined;
}

function faultOfKeyword(keyword: string, part: JsonObject): string | undefined {
  if (keyword === "pattern") return faultOfPatterns([String(part.pattern)]);
  if (keyword === "patternProperties") {
    return faultOfPatterns(namedAt(part, keyword).map(([pattern]) => pattern));
  }
  if (UNSUPPORTED.has(keyword)) return `is not supported. ${UNSUPPORTED.get(keyword)}`;
  if (KEYWORDS.includes(keyword) || HARMLESS.includes(keyword) || keyword.startsWith("x-")) {
    return undefined;
  }
  // A validator passes over a misspelt keyword, and so would let anything in.
  const meant = nearMiss(keyword, KEYWORDS);
  return meant && `is not a keyword. Did you mean "${meant}"?`;
}

function faultOfPatterns(patterns: readonly string[]): string | undefined {
  try {
    for (const pattern of patterns) linearPattern(pattern);
    return undefined;
  } catch (thrown) {
    return `cannot be run in linear time: ${messageOf(thrown)}`;
  }
}
