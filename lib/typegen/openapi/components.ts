import { isRecord, type Json, type JsonObject } from "../../data/json.ts";
import { mapParts, namedAt } from "../../data/schema-parts.ts";
import { objectSchema, TEXT } from "../object-schema.ts";
import { type NamedParts, SchemaNames } from "../schema-names.ts";

const REPLIES = {
  Accepted: objectSchema({ runId: TEXT, duplicate: { const: true } }, ["runId"]),
  Refusal: objectSchema(
    { error: objectSchema({ code: TEXT, message: TEXT }, ["code", "message"]) },
    ["error"],
  ),
};

/** They would give a schema an address or a dialect of its own, or hold what has been moved out. */
const LEFT_OUT = ["$schema", "$id", "$anchor", "$defs", "definitions"];

export function referenceTo(name: string): JsonObject {
  return { $ref: `#/components/schemas/${name}` };
}

/** What a document's operations share. */
export class Components {
  readonly schemas: JsonObject = { ...REPLIES };
  readonly securitySchemes: JsonObject = {};
  readonly names = new SchemaNames(Object.keys(REPLIES));

  /**
   * Adds a schema, and each place that its `$ref`s lead to as a schema of its own. Gives the function
   * that rewrites a part of it for use anywhere in the document.
   */
  add(schema: Json, words: readonly string[]): (part: Json) => Json {
    const named = this.names.takeForParts(schema, words);
    for (const { name, schema } of named.values()) this.schemas[name] = moved(schema, named);
    return (part) => moved(part, named);
  }
}

function moved(schema: Json, named: NamedParts): Json {
  if (!isRecord(schema)) return schema;
  const kept = Object.entries(schema).filter(([keyword]) => !LEFT_OUT.includes(keyword));
  const target = named.get(String(schema.$ref));
  return {
    ...in2020(mapParts(Object.fromEntries(kept), (part) => moved(part, named))),
    ...(target && referenceTo(target.name)),
  };
}

/** OpenAPI 3.1 has only the newer spellings of tuples and dependencies. */
function in2020(schema: JsonObject): JsonObject {
  const { dependencies: _, additionalItems, ...newer } = schema;
  if (Array.isArray(newer.items)) {
    newer.prefixItems = newer.items;
    newer.items = additionalItems ?? true;
  }
  for (const [name, needs] of namedAt(schema, "dependencies")) {
    const keyword = Array.isArray(needs) ? "dependentRequired" : "dependentSchemas";
    newer[keyword] = Object.fromEntries([...namedAt(newer, keyword), [name, needs]]);
  }
  return newer;
}
