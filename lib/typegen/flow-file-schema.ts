import type * as z from "zod";
import { isRecord, type Json, type JsonObject, mapValues, ownField } from "../data/json.ts";
import { listAt, mapParts, namedAt } from "../data/schema-parts.ts";
import type { NodeSet } from "../discovery/node-set.ts";
import { CANVAS_KEYS, edgeSchema, flowSchema, nodeSchema } from "../flow/file-schema.ts";
import { FLOW_VERSION } from "../flow/flow.ts";
import { notesSchema } from "../flow/sticky-notes.ts";
import { compare } from "../flow/write-flow.ts";
import type { NodeDefinition } from "../node/define-node.ts";
import { DRAFT_7, toDraft7 } from "./draft-7.ts";
import { KEY_DESCRIPTIONS } from "./key-descriptions.ts";
import { MARK } from "./mark.ts";
import { objectSchema } from "./object-schema.ts";
import { SchemaNames } from "./schema-names.ts";
import { settingsSchemaOf } from "./settings-schema.ts";
import { SPELLINGS, withValuesAsWritten } from "./spellings.ts";

/** The JSON Schema of a flow file in a project that has these node types. */
export function flowFileSchemaOf({ definitions, uninstalled }: NodeSet): JsonObject {
  const names = new SchemaNames();
  const types = [
    ...definitions.values(),
    ...[...uninstalled.values()].map((each) => each.definition),
  ]
    .sort((a, b) => compare(a.type, b.type))
    .map((definition) => {
      const name = names.take([definition.type, "settings"]);
      const $ref = `#/definitions/${name}`;
      return { definition, name, $ref, settings: settingsSchemaOf(definition, $ref) };
    });

  const node = {
    ...partOf("node", nodeSchema, {
      type: typeSchema(types.map(({ definition }) => definition)),
      data: { type: ["object", "null"] },
    }),
    allOf: types.map(({ definition, $ref, settings }) => {
      const hasType = objectSchema({ type: { const: definition.type } }, ["type"]);
      const required = listAt(settings, "required").length > 0 ? ["data"] : [];
      return when(hasType, objectSchema({ data: when({ type: "object" }, { $ref }) }, required));
    }),
  };
  return {
    $schema: DRAFT_7,
    $comment: MARK,
    title: "NextViz flow",
    ...partOf("flow", flowSchema, {
      version: { type: "integer", minimum: 1, maximum: FLOW_VERSION },
      nodes: { type: "array", items: node },
      edges: { type: "array", items: partOf("edge", edgeSchema) },
      stickyNotes: withValuesAsWritten(toDraft7(notesSchema), false, "#"),
    }),
    definitions: {
      ...SPELLINGS,
      ...Object.fromEntries(types.map(({ name, settings }) => [name, settings])),
    },
  };
}

/** A flow, a node or an edge: what the reader takes, with `own` in place of some of its keys. */
function partOf(kind: keyof typeof CANVAS_KEYS, reader: z.ZodType, own: JsonObject = {}) {
  const schema = closed(toDraft7(reader)) as JsonObject;
  const keys = { ...Object.fromEntries(namedAt(schema, "properties")), ...own };
  const described = mapValues(keys, (each, key) => {
    const description = ownField(KEY_DESCRIPTIONS[kind], key);
    return isRecord(each) && typeof description === "string" ? { description, ...each } : each;
  });
  const ofCanvas = CANVAS_KEYS[kind].map((key) => [key, { doNotSuggest: true }]);
  return { ...schema, properties: { ...described, ...Object.fromEntries(ofCanvas) } };
}

/** The reader keeps a key that it does not know, and `check` then reports it. */
function closed(schema: Json): Json {
  if (!isRecord(schema)) return schema;
  return { ...mapParts(schema, closed), ...(schema.properties && { additionalProperties: false }) };
}

function typeSchema(definitions: readonly NodeDefinition[]): JsonObject {
  return {
    enum: definitions.map(({ type }) => type),
    enumDescriptions: definitions.map(({ description }) => description),
    errorMessage: "There is no such node type. After adding one, run `nextviz types`.",
  };
}

function when(condition: Json, then: Json): JsonObject {
  return { if: condition, then };
}
