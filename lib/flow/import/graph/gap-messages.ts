import type { Json } from "../../../data/json.ts";
import type { Gap } from "../../flow.ts";

export function unknownKeyGap(key: string, value: Json, prefix = ""): Gap {
  const message = `"${prefix}${key}" has no counterpart here. Rebuild what it did, if that matters.`;
  return { message, original: { [key]: value } };
}

export function unknownTypeMessage(type: string): string {
  return `The node type "${type}" has no counterpart here. Replace the node.`;
}

export function expressionMessage(setting: string): string {
  return `"${setting}" has an expression that is not known here, and is now plain text. Write it as a template.`;
}
