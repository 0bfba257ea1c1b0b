import { isRecord, kindOf } from "./json.ts";
import { HOLDS_LIST, HOLDS_NAMED, HOLDS_ONE, partAt } from "./schema-parts.ts";

const TYPES = ["object", "array", "string", "number", "integer", "boolean", "null"];
const HOLDS_NUMBER =
  /^((min|max)(imum|Length|Items|Properties|Contains)|exclusiveM(in|ax)imum|multipleOf)$/;
const SAYS_SOMETHING = /^(type|enum|const|required|title|description|\$\w+)$/;

/** What is wrong with a JSON Schema, if anything. Validators pass over most such mistakes. */
export function faultOfSchema(schema: unknown): string | undefined {
  if (!isRecord(schema)) return `A JSON Schema is an object, not ${kindOf(schema)}.`;
  const keys = Object.keys(schema);
  const keywords = [SAYS_SOMETHING, HOLDS_ONE, HOLDS_LIST, HOLDS_NAMED];
  if (keys.length > 0 && !keys.some((key) => keywords.some((each) => each.test(key)))) {
    return 'This is no JSON Schema. Fields go in { "type": "object", "properties": { … } }.';
  }
  return faultsIn(schema, "", schema).next().value ?? undefined;
}

function* faultsIn(schema: unknown, path: string, root: object): Generator<string, void> {
  if (typeof schema === "boolean") return;
  if (!isRecord(schema)) {
    yield `${path} should be a schema, such as { "type": "string" }, not ${kindOf(schema)}.`;
    return;
  }
  for (const [keyword, value] of Object.entries(schema)) {
    const at = path ? `${path}.${keyword}` : keyword;
    const wanted = wantedOf(keyword, value, root);
    if (wanted) yield `${at} should be ${wanted}.`;
    else if (HOLDS_LIST.test(keyword) || HOLDS_NAMED.test(keyword) || isTuple(keyword, value)) {
      for (const [key, each] of Object.entries(value as object)) {
        yield* faultsIn(each, `${at}.${key}`, root);
      }
    } else if (HOLDS_ONE.test(keyword)) yield* faultsIn(value, at, root);
  }
}

/** What a keyword takes, where its value is something else. */
function wantedOf(keyword: string, value: unknown, root: object): string | false {
  const isList = Array.isArray(value);
  if (keyword === "type") {
    const isKnown = [value].flat().every((each) => TYPES.includes(each as string));
    return !isKnown && `one of ${TYPES.join(", ")}`;
  }
  if (keyword === "required") {
    return !(isList && value.every((each) => typeof each === "string")) && "a list of field names";
  }
  if (keyword === "pattern") return !isPattern(value) && "a regular expression";
  if (keyword === "patternProperties" && isRecord(value)) {
    return !Object.keys(value).every(isPattern) && "keyed by regular expressions";
  }
  if (keyword === "$ref")
    return partAt(value, root) === undefined && 'a place in this schema, as "#/$defs/a" is';
  if (keyword === "enum" || HOLDS_LIST.test(keyword)) {
    return !(isList && value.length > 0) && "a list of one or more";
  }
  if (HOLDS_NAMED.test(keyword)) return !isRecord(value) && "an object of schemas";
  return HOLDS_NUMBER.test(keyword) && typeof value !== "number" && "a number";
}

/** Before 2020, a list of `items` was what `prefixItems` is now. */
function isTuple(keyword: string, value: unknown): boolean {
  return keyword === "items" && Array.isArray(value);
}

function isPattern(value: unknown): boolean {
  try {
    return typeof value === "string" && Boolean(new RegExp(value, "u"));
  } catch {
    return false;
  }
}
