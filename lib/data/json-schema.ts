import { format, type OutputUnit, type ValidationResult, Validator } from "@cfworker/json-schema";
import { FlowError } from "../errors.ts";
import { formatPath } from "./format-path.ts";
import type { Json, JsonObject } from "./json.ts";
import { withinCpuTime } from "./within-time.ts";

/** A `pattern`, nested `$ref`s or `uniqueItems` can each make a small check take years. */
const MAX_CHECK_MS = 1000;
const MAX_MISMATCHES = 5;
const MAX_SENTENCE_LENGTH = 300;
/** One of several alternatives was meant, so the failure of each says little. */
const CHOICES = new Set(["anyOf", "oneOf"]);
/** These only say that something inside has failed. */
const WRAPPERS = new Set([
  ...["properties", "patternProperties", "additionalProperties", "unevaluatedProperties"],
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "allOf", "if", "$ref"],
]);

// The validator's own expression for this takes exponential time on a long host name.
format.url = (text) => /^(https?|ftp):\/\/\S+$/i.test(text) && URL.canParse(text);

/**
 * Where and how a value fails a JSON Schema, as in `At items[0].n: …`. `undefined` if it fits.
 * Check a schema from outside with `faultOfSchema` first.
 */
export function mismatchOf(value: Json, schema: JsonObject): string | undefined {
  // The validator writes its notes on the schema.
  const validator = () => new Validator(structuredClone(schema), "2020-12", false);
  return mismatchBy({ validate: (bare) => validator().validate(bare), mayBeSlow: true }, value);
}

export interface Checker {
  validate(value: Json): ValidationResult;
  /** Its time may grow faster than the value does, so it is given a limit. */
  mayBeSlow: boolean;
}

/** The same with a validator of the caller's. `within` leads to the value, for the message. */
export function mismatchBy(
  { validate, mayBeSlow }: Checker,
  value: Json,
  within: readonly string[] = [],
): string | undefined {
  try {
    const find = () => describeMismatch(validate(withoutPrototypes(value)), within);
    return mayBeSlow ? withinCpuTime(MAX_CHECK_MS, find, tooSlow) : find();
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    const causes = 'one of its "$ref"s leads back to itself, or the value is nested too deeply';
    throw new FlowError("LIMIT_EXCEEDED", `The schema cannot be checked: ${causes}.`);
  }
}

function tooSlow(): FlowError {
  const advice = 'Simplify its "pattern"s and "$ref"s, or check a smaller value.';
  const message = `The check against the schema was stopped after ${MAX_CHECK_MS} ms. ${advice}`;
  return new FlowError("LIMIT_EXCEEDED", message);
}

function describeMismatch({ valid, errors }: ValidationResult, within: readonly string[]) {
  if (valid) return undefined;

  const choices = errors.filter(({ keyword }) => CHOICES.has(keyword));
  const causes = errors.filter(
    ({ keyword, keywordLocation }) =>
      !WRAPPERS.has(keyword) &&
      !choices.some((choice) => keywordLocation.startsWith(`${choice.keywordLocation}/`)),
  );
  // A field that fails its own schema is also reported as one that no schema allows.
  const isEcho = ({ keyword, instanceLocation: at }: OutputUnit) =>
    keyword === "false" &&
    causes.some(
      (other) => other.keyword !== "false" && `${other.instanceLocation}/`.startsWith(`${at}/`),
    );
  const shown = (causes.length > 0 ? causes : errors).slice(0, MAX_MISMATCHES * 2);
  return shown
    .filter((each) => !isEcho(each))
    .slice(0, MAX_MISMATCHES)
    .map((each) => describe(each, within))
    .join(" ");
}

/** The validator looks for fields with `in`, which finds `constructor` in any object. */
function withoutPrototypes(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutPrototypes);
  if (typeof value !== "object" || value === null) return value;
  const bare: JsonObject = Object.create(null);
  for (const [key, each] of Object.entries(value))
    bare[key.toWellFormed()] = withoutPrototypes(each);
  return bare;
}

function describe(
  { keyword, instanceLocation, error }: OutputUnit,
  within: readonly string[],
): string {
  const said = keyword === "false" ? "It is not allowed." : error.replace(/^Instance/, "Its");
  const sentence = said.replace(/^Its (?!type)/, "It ").slice(0, MAX_SENTENCE_LENGTH);
  return `At ${formatPath([...within, ...pathOf(instanceLocation)]) || "the top"}: ${sentence}`;
}

/** `#/items/0/n` as `["items", 0, "n"]`. */
function pathOf(pointer: string): (string | number)[] {
  const keys = pointer
    .split("/")
    .slice(1)
    .map((key) => decodeURI(key).replaceAll("~1", "/").replaceAll("~0", "~"));
  return keys.map((key) => (/^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key));
}
