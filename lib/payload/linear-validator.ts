// The validator runs patterns with JavaScript's own engine, where a short text can take years. So
// it is given a schema that has no patterns, and says the same by way of RE2.
import { format, type Schema, validate } from "@cfworker/json-schema";
import { isRecord, type Json, type JsonObject, setField } from "../data/json.ts";
import type { Checker } from "../data/json-schema.ts";
import { reach } from "../data/reach.ts";
import { listAt, namedAt, partsOf } from "../data/schema-parts.ts";
import { linearPattern } from "./linear-pattern.ts";

/** Past this, a value is refused for its first fault: a long list may have one in every item. */
const MAX_SEARCHED_LENGTH = 20_000;

/** With none of these, a check takes one pass over the value for each part of the schema. */
const SLOW_KEYWORDS = ["$ref", "uniqueItems", "patternProperties"];
const QUICK_FORMATS = ["date", "time", "date-time", "uuid", "email", "ipv4"];

/** For a schema in which `faultOfPayloadSchema` finds nothing. It can reach no other schema. */
export function linearValidator(written: Json): Checker {
  const schema = structuredClone(written);
  const parts = partsOf(schema);
  const lookup = Object.fromEntries(parts) as Record<string, Schema>;
  const objects = [...parts.values()].filter((part): part is JsonObject => isRecord(part));
  const mayBeSlow = objects.some(hasSlowKeyword);
  for (const part of objects) turnPatternIntoFormat(part);
  const spellers = objects.filter((part) => part.patternProperties).map(keySpeller);

  const check = (value: Json) => {
    const keys = spellers.length > 0 ? keysIn(value) : [];
    for (const spellOut of spellers) spellOut(keys);
    const run = (stopsAtFirst: boolean) =>
      validate(value, schema as Schema, "2020-12", lookup, stopsAtFirst);
    const first = run(true);
    return first.valid || JSON.stringify(value).length > MAX_SEARCHED_LENGTH ? first : run(false);
  };
  return { validate: check, mayBeSlow };
}

function hasSlowKeyword(part: JsonObject): boolean {
  const hasSlowFormat = part.format !== undefined && !QUICK_FORMATS.includes(String(part.format));
  return hasSlowFormat || SLOW_KEYWORDS.some((keyword) => part[keyword]);
}

function turnPatternIntoFormat(part: JsonObject): void {
  if (typeof part.pattern !== "string") return;
  const compiled = linearPattern(part.pattern);
  const name = `/${part.pattern}/`;
  format[name] = (text) => compiled.test(text);
  part.allOf = [...listAt(part, "allOf"), { format: name }];
  delete part.pattern;
}

/** Takes `patternProperties` out. The function that it gives lists the keys that match as `properties`. */
function keySpeller(part: JsonObject): (keys: readonly string[]) => void {
  const stated = new Map(namedAt(part, "properties"));
  const rules = namedAt(part, "patternProperties").map(([pattern, schema]) => {
    return { pattern: linearPattern(pattern), schema };
  });
  delete part.patternProperties;

  return (keys) => {
    const properties = Object.fromEntries(stated);
    for (const key of keys) {
      const matched = rules.filter(({ pattern }) => pattern.test(key)).map(({ schema }) => schema);
      if (matched.length === 0) continue;
      setField<Json>(properties, key, { allOf: [stated.get(key) ?? true, ...matched] });
    }
    part.properties = properties;
  };
}

function keysIn(value: Json): string[] {
  const inside = (each: Json) => (typeof each === "object" && each ? Object.values(each) : []);
  const objects = [...reach([value], inside)].filter(isRecord);
  return [...new Set(objects.flatMap((each) => Object.keys(each as JsonObject)))];
}
