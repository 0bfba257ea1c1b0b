import type { Json, JsonObject } from "../data/json.ts";
import { NUMERIC } from "../runtime/conditions/operators.ts";
import { fieldsOf, typesOf, valuesOf } from "./schema-fields.ts";

const BOOLEANS = new Map([
  ...["true", "on", "1"].map((text) => [text, true] as const),
  ...["false", "off", "0"].map((text) => [text, false] as const),
]);

/**
 * The fields of a query or a form, which are all text, as the numbers, booleans and lists that a
 * schema asks for. Text that is none of them stays as it is, for the validator to name.
 */
export function readTextFields(sent: JsonObject, root: Json): JsonObject {
  const fields = fieldsOf(root);
  const others = valuesOf("additionalProperties", [root], root);
  const entries = Object.entries(sent).map(([name, value]) => {
    return [name, readField(value, fields.get(name) ?? others, root)] as const;
  });
  return Object.fromEntries(
    entries.filter((entry): entry is [string, Json] => entry[1] !== undefined),
  );
}

function readField(value: Json, schemas: readonly Json[], root: Json): Json | undefined {
  const types = typesOf(schemas, root);
  if (types.size === 0 || (typeof value === "string" && types.has("string"))) return value;
  // A browser sends an input that was left blank.
  if (value === "") return types.has("null") ? null : undefined;
  if (!types.has("array")) return readText(value, types);
  const items = ["items", "prefixItems"].flatMap((keyword) => valuesOf(keyword, schemas, root));
  const itemTypes = typesOf(items, root);
  return (Array.isArray(value) ? value : [value]).map((each) => readText(each, itemTypes));
}

function readText(value: Json, types: ReadonlySet<Json>): Json {
  if (typeof value !== "string" || types.has("string")) return value;
  // Past this size a double would round an integer.
  const isNumber = NUMERIC.test(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
  if (isNumber && (types.has("number") || types.has("integer"))) return Number(value);
  return (types.has("boolean") ? BOOLEANS.get(value) : undefined) ?? value;
}
