import * as z from "zod";
import type { JsonObject } from "../data/json.ts";
import type { NodeDefinition } from "./define-node.ts";
import type { NodeTypeInfo } from "./node-type.ts";

// The editor asks for every node type after each save.
const described = new WeakMap<NodeDefinition, NodeTypeInfo>();

export function describeNode(definition: NodeDefinition): NodeTypeInfo {
  const info = definition.described ?? described.get(definition) ?? infoOf(definition);
  described.set(definition, info);
  return info;
}

function infoOf(definition: NodeDefinition): NodeTypeInfo {
  const { type, label, category, description, icon, trigger, inputs, outputs, file } = definition;
  const settings = describeSettings(definition.settings);
  const facts = { type, label, category, description, icon, trigger, inputs, outputs, file };
  const { table, aliasOf, perRow, translations } = definition;
  return {
    ...facts,
    ...(table && { table }),
    ...(aliasOf && { aliasOf }),
    ...(perRow && { perRow }),
    ...(translations && { translations }),
    settings,
    ...describeOutput(definition),
  };
}

export function describeSettings(settings: z.ZodObject): JsonObject {
  return z.toJSONSchema(settings, { io: "input", unrepresentable: "any" }) as JsonObject;
}

function describeOutput({ output, asText }: NodeDefinition): Partial<NodeTypeInfo> {
  return {
    ...(output && { output: z.toJSONSchema(output, { unrepresentable: "any" }) as JsonObject }),
    ...(asText && { hasOwnText: true }),
  };
}
