import type { Issue } from "../data/explain-issues.ts";
import { isRecord, type Json, mapValues } from "../data/json.ts";
import { nearMiss, suggest } from "../data/near-miss.ts";
import { messageOf } from "../errors.ts";

const MATCHERS = ["$any", "$partial", "$contains", "$matches", "$literal"] as const;
const TYPES = ["string", "number", "boolean", "array", "object", "null"];

export interface Matcher {
  name: (typeof MATCHERS)[number];
  argument: Json;
}

/** An object whose one key is a matcher's name. */
export function matcherIn(expected: unknown): Matcher | undefined {
  const key = onlyKeyOf(expected);
  const name = MATCHERS.find((each) => each === key);
  return name && isRecord(expected) ? { name, argument: expected[name] as Json } : undefined;
}

/** As `$any` and JSON Schema name it. */
export function typeOf(value: Json): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

/** The matchers that are misspelt or wrongly given, at any depth. */
export function checkMatchers(expected: unknown, path: Issue["path"]): Issue[] {
  const matcher = matcherIn(expected);
  if (matcher?.name === "$literal") return [];
  const message = matcher ? faultOf(matcher) : faultOfSpelling(onlyKeyOf(expected));
  if (message) return [{ path, message }];
  if (Array.isArray(expected)) {
    return expected.flatMap((item, at) => checkMatchers(item, [...path, at]));
  }
  return Object.entries(isRecord(expected) ? expected : {}).flatMap(([key, field]) =>
    checkMatchers(field, [...path, key]),
  );
}

function faultOf({ name, argument }: Matcher): string | undefined {
  if (name === "$any" && argument !== true && !TYPES.some((type) => type === argument)) {
    return `"$any" takes true or a type.${suggest(String(argument), TYPES)}`;
  }
  if (name !== "$matches") return undefined;
  if (typeof argument !== "string") return '"$matches" takes a regular expression, as text.';
  try {
    return void new RegExp(argument);
  } catch (thrown) {
    return `${messageOf(thrown)}.`;
  }
}

/** Data has keys such as `$in` too, so only one that starts as a matcher does is a slip. */
function faultOfSpelling(key: string | undefined): string | undefined {
  const meant = key?.startsWith("$") ? nearMiss(key, MATCHERS) : undefined;
  if (!meant || meant.slice(0, 3) !== key?.slice(0, 3).toLowerCase()) return undefined;
  return `"${key}" is not a matcher. Did you mean "${meant}"? Data of this shape goes in "$literal".`;
}

/** The expectation that only this value meets, even where it has the shape of a matcher. */
export function exactly(value: Json): Json {
  if (Array.isArray(value)) return value.map(exactly);
  if (!isRecord(value)) return value;
  if (matcherIn(value) || faultOfSpelling(onlyKeyOf(value))) return { $literal: value };
  return mapValues(value, exactly);
}

function onlyKeyOf(value: unknown): string | undefined {
  const keys = isRecord(value) ? Object.keys(value) : [];
  return keys.length === 1 ? keys[0] : undefined;
}
