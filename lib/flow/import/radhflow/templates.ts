import type { Link } from "./read-links.ts";
import type { PipelineNode } from "./read-node.ts";
import type { Tree } from "./tree.ts";

/** A name in braces, with the path that follows it. */
const REFERENCE = /\{\{\s*([A-Za-z_][\w-]*)((?:\.\w+)*)\s*\}\}/g;
/** Our templates have a meaning of their own for these, and in a `cli.run` they are fields. */
const OUR_NAMES = ["input", "inputs", "trigger", "nodes", "vars", "item", "index"];

/** Rewrites the names that a pipeline's templates have and ours lack: ports, and some fields. */
export function rewriteTemplates(node: PipelineNode, incoming: readonly Link[]): void {
  const hasFields = [...node.inputs.values()].some(({ type }) => type && type !== "Value");
  const rewrite = (written: string, name: string, path: string) => {
    const type = node.inputs.get(name)?.type;
    const source = incoming.find(({ to }) => to.port === name)?.from.node.id;
    if (source !== undefined && (type === "Value" || (type === "Record" && path))) {
      return `{{ nodes[${JSON.stringify(source)}]${path} }}`;
    }
    if (node.writtenType !== "cli.run" || path) return written;
    if (name.includes("-")) return `{{ input["${name}"] }}`;
    if (!OUR_NAMES.includes(name)) return written;
    return hasFields ? `{{ input.${name} }}` : `{{ input?.${name} ?? ${name} }}`;
  };
  for (const [name, tree] of node.settings) {
    if (name === "code") continue;
    node.settings.set(
      name,
      mapTexts(tree, (text) => text.replace(REFERENCE, rewrite)),
    );
  }
}

function mapTexts(tree: Tree, change: (text: string) => string): Tree {
  if (tree.kind === "list") {
    return { ...tree, items: tree.items.map((item) => mapTexts(item, change)) };
  }
  if (tree.kind === "map") {
    const entries = new Map(tree.entries);
    for (const [key, each] of entries) entries.set(key, mapTexts(each, change));
    return { ...tree, entries };
  }
  if (typeof tree.value !== "string") return tree;
  const text = change(tree.value);
  return { ...tree, value: text, text };
}
