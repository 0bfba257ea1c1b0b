import type { NodeTypeInfo } from "../../lib/node/node-type.ts";
import type { NodeTypes } from "../edits/edit.ts";
import { type SearchTexts, search } from "./search.ts";

export function byLabel(nodeTypes: NodeTypes): NodeTypeInfo[] {
  return [...nodeTypes.values()]
    .filter(({ aliasOf }) => !aliasOf)
    .sort((a, b) => a.label.localeCompare(b.label));
}

export function textsOfNodeType({ label, type, category, description }: NodeTypeInfo): SearchTexts {
  return { title: label, alias: type, details: `${category} ${description}` };
}

export function searchNodeTypes(nodeTypes: NodeTypes, query: string): NodeTypeInfo[] {
  return search(byLabel(nodeTypes), query, textsOfNodeType);
}
