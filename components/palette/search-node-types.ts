import { CATEGORIES, type NodeTypeInfo } from "../../lib/node/node-type.ts";
import type { NodeTypes } from "../edits/edit.ts";
import { type SearchTexts, search } from "./search.ts";

/** Table nodes are used together, so they are listed together, whatever their categories. */
export const GROUPS = CATEGORIES.flatMap((each) =>
  each === "processing" ? [each, "tables"] : each,
);

export function groupOf({ table, category }: NodeTypeInfo): string {
  return table ? "tables" : category;
}

export function byLabel(nodeTypes: NodeTypes): NodeTypeInfo[] {
  return [...nodeTypes.values()]
    .filter(({ aliasOf }) => !aliasOf)
    .sort((a, b) => a.label.localeCompare(b.label));
}

export function textsOfNodeType(nodeType: NodeTypeInfo): SearchTexts {
  const { label, type, category, description } = nodeType;
  return { title: label, alias: type, details: `${category} ${groupOf(nodeType)} ${description}` };
}

export function searchNodeTypes(nodeTypes: NodeTypes, query: string): NodeTypeInfo[] {
  return search(byLabel(nodeTypes), query, textsOfNodeType);
}
