// What a schema says at its top, through its `$ref`s and combinations.
import type { Json } from "../data/json.ts";
import { combinedIn, listAt, namedAt } from "../data/schema-parts.ts";

const COMBINATIONS = ["allOf", "anyOf", "oneOf"];

/** The fields that an object may have, each with the schemas that it has in any of the alternatives. */
export function fieldsOf(root: Json): Map<string, Json[]> {
  const fields = new Map<string, Json[]>();
  for (const part of combinedIn(root, root, COMBINATIONS)) {
    for (const [name, schema] of namedAt(part, "properties")) {
      fields.set(name, [...(fields.get(name) ?? []), schema]);
    }
  }
  return fields;
}

/** The fields that every alternative needs. */
export function requiredOf(root: Json): Json[] {
  return combinedIn(root, root, ["allOf"]).flatMap((part) => listAt(part, "required"));
}

/** What `keyword` holds in any of the schemas' alternatives. */
export function valuesOf(keyword: string, schemas: readonly Json[], root: Json): Json[] {
  const parts = schemas.flatMap((schema) => combinedIn(schema, root, COMBINATIONS));
  return parts.flatMap((part) => listAt(part, keyword));
}

/** The types that the schemas name, or show by their `enum` or `const`. */
export function typesOf(schemas: readonly Json[], root: Json): Set<Json> {
  const choices = ["enum", "const"].flatMap((keyword) => valuesOf(keyword, schemas, root));
  const shown = choices.map((choice) => (choice === null ? "null" : typeof choice));
  return new Set([...valuesOf("type", schemas, root), ...shown]);
}
