// Finding one's way in a JSON Schema.

import { isRecord, type Json, type JsonObject, mapValues, ownField } from "./json.ts";
import { pointerTo } from "./json-pointer.ts";
import { reach } from "./reach.ts";

export const HOLDS_ONE =
  /^(items|contains|not|if|then|else|propertyNames|(additional|unevaluated)(Properties|Items))$/;
export const HOLDS_LIST = /^(allOf|anyOf|oneOf|prefixItems)$/;
export const HOLDS_NAMED = /^(properties|patternProperties|dependentSchemas|\$defs|definitions)$/;

/** Those of draft 7 and of 2020-12. */
export const KEYWORDS =
  `$schema $id $anchor $comment $ref $defs definitions title description default
  examples deprecated readOnly writeOnly type enum const allOf anyOf oneOf not if then else properties
  required additionalProperties patternProperties unevaluatedProperties propertyNames minProperties
  maxProperties dependencies dependentRequired dependentSchemas items prefixItems additionalItems
  unevaluatedItems contains minContains maxContains minItems maxItems uniqueItems minimum maximum
  exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern format contentEncoding
  contentMediaType`.split(/\s+/);

type Change = (part: Json, keys: string[]) => Json;

/** A copy in which each schema directly inside is changed. `keys` lead to it. */
export function mapParts(schema: JsonObject, change: Change): JsonObject {
  return mapValues(schema, (value, keyword) => {
    if (Array.isArray(value) && (HOLDS_LIST.test(keyword) || keyword === "items")) {
      return value.map((each, at) => change(each, [keyword, String(at)]));
    }
    if (isRecord(value) && (HOLDS_NAMED.test(keyword) || keyword === "dependencies")) {
      // A dependency may be a list of names.
      return mapValues(value, (each, key) =>
        Array.isArray(each) ? each : change(each, [keyword, key]),
      );
    }
    return HOLDS_ONE.test(keyword) ? change(value, [keyword]) : value;
  });
}

/** The schema and all those in it, however deep, by the `$ref` that would lead to each. */
export function partsOf(root: Json): Map<string, Json> {
  const parts = new Map([["#", root]]);
  for (const [reference, schema] of parts) {
    if (!isRecord(schema)) continue;
    mapParts(schema, (part, keys) => {
      parts.set(reference + pointerTo(keys), part);
      return part;
    });
  }
  return parts;
}

/** `#/$defs/a~1b` as `["$defs", "a/b"]`. */
export function keysOf(reference: string): string[] {
  const keys = reference.split("/").slice(1);
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** What a `$ref` leads to. Only a place in the same schema leads anywhere. */
export function partAt(reference: unknown, root: unknown): Json | undefined {
  if (typeof reference !== "string" || !/^#(\/|$)/.test(reference)) return undefined;
  return keysOf(reference).reduce(ownField, root) as Json | undefined;
}

/** The schema, and those that it applies to the same value by `$ref` or by these keywords. */
export function combinedIn(schema: Json, root: Json, keywords: readonly string[]): JsonObject[] {
  const next = (part: Json) => [
    partAt(ownField(part, "$ref"), root) ?? true,
    ...keywords.flatMap((keyword) => listAt(part, keyword)),
  ];
  return [...reach([schema], next)].filter((part): part is JsonObject => isRecord(part));
}

/** A keyword's list, or its one value as a list. */
export function listAt(schema: Json, keyword: string): Json[] {
  const value = ownField(schema, keyword) as Json | undefined;
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** A keyword's schemas by name, as `properties` has them. */
export function namedAt(schema: Json, keyword: string): [string, Json][] {
  const value = ownField(schema, keyword);
  return isRecord(value) ? Object.entries(value as JsonObject) : [];
}
