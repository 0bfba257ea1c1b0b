import { RE2JS } from "re2js";
import { isRecord, type Json, kindOf, ownField } from "../../data/json.ts";
import { FlowError, messageOf } from "../../errors.ts";

type Operator = (actual: Json, expected: Json) => boolean;

export const NUMERIC = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const INTEGER = /^[-+]?\d{1,100}$/;
const MAX_PATTERNS = 200;

const patterns = new Map<string, RE2JS>();

export const OPERATORS = {
  equals,
  not_equals: not(equals),
  gt: (actual, expected) => order(actual, expected) > 0,
  gte: (actual, expected) => order(actual, expected) >= 0,
  lt: (actual, expected) => order(actual, expected) < 0,
  lte: (actual, expected) => order(actual, expected) <= 0,
  contains,
  not_contains: not(contains),
  starts_with: onText((text, start) => text.startsWith(start)),
  ends_with: onText((text, end) => text.endsWith(end)),
  in: isIn,
  not_in: not(isIn),
  is_null: (actual) => actual === null,
  is_not_null: (actual) => actual !== null,
  is_empty: isEmpty,
  is_not_empty: not(isEmpty),
  matches: onText((text, pattern) => compilePattern(pattern).matcher(text).find()),
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

/** RE2 runs in linear time, so no pattern and no text can hang a run. */
export function compilePattern(pattern: string): RE2JS {
  let compiled = patterns.get(pattern);
  if (!compiled) {
    try {
      compiled = RE2JS.compile(pattern);
    } catch (thrown) {
      const advice = "Patterns are RE2: no look-around and no back-references.";
      throw new FlowError("INVALID_INPUT", `${messageOf(thrown)}. ${advice}`);
    }
    if (patterns.size >= MAX_PATTERNS) patterns.clear();
    patterns.set(pattern, compiled);
  }
  return compiled;
}

function equals(actual: Json, expected: Json): boolean {
  if (typeof actual === "number" || typeof expected === "number") {
    return order(actual, expected) === 0;
  }
  if (typeof actual !== "object" || typeof expected !== "object" || !actual || !expected) {
    return actual === expected;
  }
  const entries = Object.entries(actual);
  return (
    Array.isArray(actual) === Array.isArray(expected) &&
    entries.length === Object.keys(expected).length &&
    entries.every(
      ([key, each]) =>
        Object.hasOwn(expected, key) && equals(each, ownField(expected, key) as Json),
    )
  );
}

/** Negative, zero or positive; `NaN` for values that have no order, so that every test fails. */
function order(actual: Json, expected: Json): number {
  const [left, right] = [numberOf(actual), numberOf(expected)];
  if (left !== undefined && right !== undefined) return left < right ? -1 : Number(left > right);
  if (typeof actual !== "string" || typeof expected !== "string") return Number.NaN;
  return actual < expected ? -1 : Number(actual > expected);
}

/** A long id compares by all of its digits. */
export function numberOf(value: Json): number | bigint | undefined {
  if (typeof value === "number") return value;
  const text = typeof value === "string" ? value.trim() : "";
  if (!NUMERIC.test(text)) return undefined;
  return INTEGER.test(text) ? BigInt(text) : Number(text);
}

function contains(actual: Json, expected: Json): boolean {
  if (Array.isArray(actual)) return actual.some((each) => equals(each, expected));
  return isScalar(actual) && isScalar(expected) && String(actual).includes(String(expected));
}

function isIn(actual: Json, list: Json): boolean {
  if (list === null) return false;
  if (Array.isArray(list)) return contains(list, actual);
  throw new FlowError("INVALID_INPUT", `"in" needs a list as its value, not ${kindOf(list)}.`);
}

function isEmpty(actual: Json): boolean {
  if (Array.isArray(actual)) return actual.length === 0;
  return isRecord(actual) ? Object.keys(actual).length === 0 : actual === null || actual === "";
}

function isScalar(value: Json): boolean {
  return typeof value !== "object";
}

function onText(test: (actual: string, expected: string) => boolean): Operator {
  return (actual, expected) =>
    isScalar(actual) && isScalar(expected) && test(String(actual), String(expected));
}

function not(operator: Operator): Operator {
  return (actual, expected) => !operator(actual, expected);
}
