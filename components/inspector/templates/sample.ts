import { isRecord, type Json, mapValues, ownField } from "../../../lib/data/json.ts";
import type { FlowNode } from "../../../lib/flow/flow.ts";
import type { NodeTypeInfo } from "../../../lib/node/node-type.ts";
import { PASS_INPUT_ON } from "../../../lib/node/pass-input-on.ts";
import { inlineReferences, type Schema } from "../schema/schema.ts";

/** A value that a node may see. A guess has the right keys, and nothing real in them. */
export interface Sample {
  value: Json;
  isGuess: boolean;
}

export const NO_SAMPLE: Sample = { value: null, isGuess: true };

const EMPTY_VALUES: Record<string, Json> = { string: "", number: 0, integer: 0, boolean: false };

/** What a node that has not run would give, as far as that can be told without running it. */
export function expectedOutput(
  { type, data, bypass }: FlowNode,
  nodeType: NodeTypeInfo | undefined,
  input: Sample,
): Sample {
  if (bypass || PASS_INPUT_ON.has(type)) return input;
  if (type === "loopEnd") return { value: [input.value], isGuess: true };
  if (type !== "set" && type !== "variable") {
    return { value: shapeOf(inlineReferences(nodeType?.output ?? {})), isGuess: true };
  }
  const { value, keep } = data;
  if (value === undefined) return type === "variable" || keep ? input : NO_SAMPLE;
  const isGuess = JSON.stringify(value).includes("{{");
  return keep && isRecord(input.value) && isRecord(value)
    ? { value: { ...input.value, ...value }, isGuess: isGuess || input.isGuess }
    : { value, isGuess };
}

function shapeOf({ type, properties, items, anyOf, enum: options }: Schema): Json {
  if (properties) return mapValues(properties, shapeOf);
  if (anyOf?.[0]) return shapeOf(anyOf[0]);
  if (type === "object") return {};
  if (type === "array") return items ? [shapeOf(items)] : [];
  return options?.[0] ?? (ownField(EMPTY_VALUES, String(type)) as Json | undefined) ?? null;
}
