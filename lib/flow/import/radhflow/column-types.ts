import { FileError } from "../../../data/decode-file.ts";
import { suggest } from "../../../data/near-miss.ts";
import { parseJsonFile } from "../../../data/parse-json-file.ts";
import type { Destination, Remarks } from "../conversion.ts";
import type { Link } from "./read-links.ts";
import type { PipelineNode, Port } from "./read-node.ts";
import { readYaml } from "./read-yaml.ts";
import { type Entries, entriesOf, type Tree, take, textAt, textOf } from "./tree.ts";

const SOURCES = ["file.read", "file.csv"];
const TYPES = ["string", "number", "integer", "boolean", "array", "object"];
const SHAPE = 'A schema maps each field to its type, as in "score": { "type": "number" }.';

/** Gives each file's reader the `types` of its schemas, and says once what else they ask in vain. */
export function applySchemas(
  nodes: readonly PipelineNode[],
  links: readonly Link[],
  destination: Destination,
  { notes }: Remarks,
): void {
  const unused = new Set(
    nodes.flatMap(({ inputs, outputs }) => [...inputs.values(), ...outputs.values()]),
  );
  const unchecked: number[] = [];

  for (const node of nodes.filter(({ type }) => SOURCES.includes(type))) {
    const { settings, outputs, line } = node;
    const readers = links.flatMap(({ from, to }): Port | [] =>
      from.node === node ? (to.node.inputs.get(to.port ?? "") ?? []) : [],
    );
    const ports = [...readers, ...outputs.values()];
    for (const port of ports) unused.delete(port);

    // Of two that name a column, the later is nearer to the node, and wins.
    const declared = [...ports.map(({ schema }) => schema), take(settings, "schema")];
    const types: Entries = new Map([
      ...typesBeside(node, destination, unchecked),
      ...declared.flatMap((schema) => [...typesOf(schema, unchecked)]),
      ...entriesOf(settings.get("types"), 'Write "types" as a map, such as { zip: string }.'),
    ]);
    if (types.size > 0) settings.set("types", { kind: "map", entries: types, line });
  }

  unchecked.push(...[...unused].flatMap(({ schema }) => schema?.line ?? []));
  if (unchecked.length === 0) return;
  const message =
    "A schema only sets the types of a file's columns. Nothing else that one says is checked, " +
    '"required" included. Use a data.filter or an ifElse for that.';
  notes.push({ line: unchecked.reduce((a, b) => Math.min(a, b)), message });
}

function typesOf(schema: Tree | undefined, unchecked: number[]): Entries {
  const types: Entries = new Map();
  for (const [name, field] of entriesOf(schema, SHAPE)) {
    const rules = field.kind === "map" ? new Map(field.entries) : new Map([["type", field]]);
    const type = textOf(take(rules, "type"));
    if (type === undefined || !TYPES.includes(type)) {
      const message = `The field "${name}" has no type that is known.${suggest(type ?? "", TYPES)}`;
      throw new FileError(message, field.line);
    }
    types.set(name, textAt(field.line, type));
    rules.delete("description");
    if (textOf(rules.get("required")) === "false") rules.delete("required");
    if (rules.size > 0) unchecked.push(field.line);
  }
  return types;
}

/** From `leads.schema.json` or `leads.csv.schema.json`. All of it counts as on the line of `path`. */
function typesBeside({ settings }: PipelineNode, project: Destination, unchecked: number[]) {
  const [path, line = 1] = [textOf(settings.get("path")), settings.get("path")?.line];
  if (path === undefined || path.includes("{{")) return [];
  for (const file of [path.replace(/\.\w+$/, ""), path].map((stem) => `${stem}.schema.json`)) {
    try {
      const text = project.textOf(file);
      if (text === undefined) continue;
      // JSON is YAML, whose reader knows the lines. Its own parser words its faults better.
      parseJsonFile(text);
      const rules: number[] = [];
      const types = typesOf(readYaml(text.replaceAll("\t", " ")), rules);
      if (rules.length > 0) unchecked.push(line);
      return Array.from(types, ([name, type]): [string, Tree] => [name, { ...type, line }]);
    } catch (thrown) {
      if (!(thrown instanceof FileError)) throw thrown;
      throw new FileError(`In ${file}:${thrown.line ?? 1}: ${thrown.message}`, line);
    }
  }
  return [];
}
