import { isRecord, type Json, type JsonObject } from "../data/json.ts";
import { KEYWORDS, listAt, mapParts, namedAt } from "../data/schema-parts.ts";
import { objectSchema, TEXT } from "./object-schema.ts";

/** The other ways to write a setting. They go among a flow file's `definitions`. */
export const SPELLINGS = {
  template: {
    ...TEXT,
    pattern: "\\{\\{|\\$\\{",
    patternErrorMessage: "Text here should be a template, such as {{ input.name }}.",
  },
  lines: {
    ...objectSchema({ $lines: { type: "array", items: TEXT } }, ["$lines"]),
    additionalProperties: false,
  },
};
const LINES = { $ref: "#/definitions/lines" };
const TEMPLATE = { $ref: "#/definitions/template" };

const CONSTRAINTS = ["type", "enum", "const", "$ref", "anyOf", "allOf"];
/** These stand for a value inside, which may be a template by itself. */
const HOLDS_VALUES = ["properties", "additionalProperties", "items", "additionalItems"];

/** A file's schema, in which any text may be written as `$lines`. */
export function withLines(schema: JsonObject): JsonObject {
  const written = withValuesAsWritten(schema, false, "#") as JsonObject;
  const definitions = Object.fromEntries(namedAt(written, "definitions"));
  return { ...written, definitions: { ...definitions, lines: SPELLINGS.lines } };
}

/** A value or its other spellings. `at` is the `$ref` of the place where the schema's root will be. */
export function asWritten(schema: Json, takesTemplates: boolean, at: string): Json {
  const inner = withValuesAsWritten(schema, takesTemplates, at);
  if (!isRecord(inner) || !CONSTRAINTS.some((keyword) => keyword in inner)) return inner;
  const { title: _, description, default: fallback, ...rules } = inner;
  const isAnyText = rules.type === "string" && Object.keys(rules).length === 1;
  if (!takesTemplates && !takesText(rules)) return inner;
  return {
    ...(description !== undefined && { description }),
    ...(fallback !== undefined && { default: fallback }),
    anyOf: [rules, ...(takesTemplates && !isAnyText ? [TEMPLATE] : []), LINES],
  };
}

/** The same for the values inside it only. */
export function withValuesAsWritten(schema: Json, takesTemplates: boolean, at: string): Json {
  if (!isRecord(schema)) return schema;
  const changed = mapParts(schema, (part, [keyword = ""]) =>
    (HOLDS_VALUES.includes(keyword) ? asWritten : withValuesAsWritten)(part, takesTemplates, at),
  );
  // What is left out is for the inspector. With a template for its tag, several of `oneOf` may fit.
  const kept = Object.entries(changed).filter(([keyword]) => KEYWORDS.includes(keyword));
  const { oneOf, $ref, ...rest } = Object.fromEntries(kept);
  return {
    ...rest,
    ...(oneOf && { anyOf: oneOf }),
    ...(typeof $ref === "string" && { $ref: at + $ref.slice(1) }),
  };
}

/** Text that is not one of a few choices, and so may have several lines. */
function takesText(schema: Json): boolean {
  const isChoice = ["enum", "const"].some((keyword) => listAt(schema, keyword).length > 0);
  const isText = listAt(schema, "type").includes("string") && !isChoice;
  return isText || listAt(schema, "anyOf").some(takesText);
}
