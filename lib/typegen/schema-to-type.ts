import { isRecord, type Json, type JsonObject, ownField } from "../data/json.ts";
import { listAt, namedAt } from "../data/schema-parts.ts";
import type { NamedParts } from "./schema-names.ts";
import {
  block,
  bracketed,
  comment,
  intersection,
  keyOf,
  literal,
  type TypeText,
  UNKNOWN,
  union,
} from "./type-syntax.ts";

/** An index signature alone would have to cover the known fields, and would refuse any interface. */
export const WITH_OTHERS = `type WithOthers<Known, Others> =
  | Known
  | (Known & { [key: string]: Others[keyof Others] | Known[keyof Known] });`;

const OF_OBJECTS = ["properties", "required", "additionalProperties", "patternProperties"];
const OF_ARRAYS = ["items", "prefixItems"];
/** These may bring fields that `properties` does not list. */
const CONDITIONAL = ["then", "else", "dependentSchemas", "dependencies"];

/** The type of the values that fit a schema. What a type cannot say, such as a range, is left out. */
export function typeOf(schema: Json, named: NamedParts): TypeText {
  if (schema === false) return { text: "never" };
  if (!isRecord(schema)) return UNKNOWN;
  const typesAt = (keyword: string) => listAt(schema, keyword).map((each) => typeOf(each, named));
  const referred = named.get(String(schema.$ref));
  return intersection([
    referred ? { text: referred.name } : UNKNOWN,
    ownType(schema, named),
    ...typesAt("allOf"),
    ...["anyOf", "oneOf"].filter((each) => each in schema).map((each) => union(typesAt(each))),
  ]);
}

function ownType(schema: JsonObject, named: NamedParts): TypeText {
  const choices = schema.const === undefined ? listAt(schema, "enum") : [schema.const];
  if (choices.length > 0) return union(choices.map((choice) => ({ text: literal(choice) })));

  const has = (keywords: string[]) => keywords.some((keyword) => keyword in schema);
  const implied = [...(has(OF_OBJECTS) ? ["object"] : []), ...(has(OF_ARRAYS) ? ["array"] : [])];
  const names = "type" in schema ? listAt(schema, "type") : implied;
  if (names.length === 0) return UNKNOWN;
  return union(
    names.map((name) => {
      if (name === "object") return { text: objectType(schema, named) };
      if (name === "array") return arrayType(schema, named);
      return { text: name === "integer" ? "number" : String(name) };
    }),
  );
}

function objectType(schema: JsonObject, named: NamedParts): string {
  const required = new Set(listAt(schema, "required").map(String));
  const fields = new Map(namedAt(schema, "properties"));
  for (const name of required) if (!fields.has(name)) fields.set(name, true);
  const members = [...fields].map(([name, field]) =>
    member(name, field, required.has(name), named),
  );

  const others = otherFields(schema).map((each) => typeOf(each, named));
  const index = `{ [key: string]: ${union(others).text} }`;
  if (members.length > 0) {
    return others.length > 0 ? `WithOthers<${block(members)}, ${index}>` : block(members);
  }
  const isAny =
    others.length > 0 ? union(others) === UNKNOWN : schema.additionalProperties !== false;
  return isAny ? "object" : index;
}

/** Where a schema is silent on other fields the type has none, so that a misspelt one is an error. */
function otherFields(schema: JsonObject): Json[] {
  const stated = schema.additionalProperties ?? schema.unevaluatedProperties;
  const isConditional = CONDITIONAL.some((keyword) => keyword in schema);
  const patterned = namedAt(schema, "patternProperties").map(([, each]) => each);
  return [...patterned, stated || isConditional].filter((each) => each !== false);
}

function member(name: string, field: Json, isRequired: boolean, named: NamedParts): string {
  // To the compiler, an object that leaves `constructor` out still has the one that it inherits.
  const isInherited = !isRequired && /^[a-z]/.test(name) && name in Object.prototype;
  const inherited = isInherited ? [{ text: `Object[${literal(name)}]` }] : [];
  const { text } = union([typeOf(field, named), ...inherited]);
  return `${comment(ownField(field, "description"))}${keyOf(name)}${isRequired ? "" : "?"}: ${text};`;
}

function arrayType(schema: JsonObject, named: NamedParts): TypeText {
  const { items, prefixItems, additionalItems, minItems = 0, maxItems = Infinity } = schema;
  // Before 2020, a list of `items` was what `prefixItems` is now.
  const [first, rest = true] = Array.isArray(items)
    ? [items, additionalItems]
    : [prefixItems, items];
  if (!Array.isArray(first)) return { text: `ReadonlyArray<${typeOf(rest, named).text}>` };

  const elements = first.map((each, at) => {
    const type = typeOf(each, named);
    return at < Number(minItems) ? type.text : `${bracketed(type)}?`;
  });
  const isClosed = rest === false || Number(maxItems) <= first.length;
  if (!isClosed) elements.push(`...${bracketed(typeOf(rest, named))}[]`);
  return { text: `readonly [${elements.join(", ")}]`, isCompound: true };
}
