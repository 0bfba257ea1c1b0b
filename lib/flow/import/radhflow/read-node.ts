import { FileError } from "../../../data/decode-file.ts";
import { unknownKeyMessage } from "../../../data/explain-issues.ts";
import { ownField } from "../../../data/json.ts";
import { suggest } from "../../../data/near-miss.ts";
import type { Destination, KnownType, Remarks } from "../conversion.ts";
import { type Entries, entriesOf, putOnce, type Tree, take, textOf } from "./tree.ts";

const TYPES = new Map([
  ["cli.run", "shell"],
  ["file.source", "file.read"],
  ["http.request", "httpRequest"],
  ["sql.query", "data.sql"],
  ["transform.sql", "data.sql"],
  ["value.literal", "set"],
]);
/** What `type` says when `op` names the node. Only `manual` changes how it runs. */
const KINDS = ["source", "deterministic", "llm", "conditional", "service", "manual"];
const HOLDERS = ["config", "params", "data"];
const OPTIONS = ["label", "timeoutMs", "retry", "onError", "needsUserApproval", "bypass", "active"];
const PORT_KEYS = ["type", "from", "schema", "description"];
const PORT_TYPES = ["Value", "Record", "Table", "Stream"];

export interface Port {
  line: number;
  type?: string;
  from?: Tree;
  schema?: Tree;
  unknown?: [key: string, value: Tree][];
}

/** A node in any of the spellings, with its settings in one place. */
export interface PipelineNode {
  id: string;
  line: number;
  writtenType: string;
  type: string;
  known: KnownType | undefined;
  settings: Entries;
  options: Entries;
  inputs: Map<string, Port>;
  outputs: Map<string, Port>;
}

export function readNode(
  id: string,
  tree: Tree,
  destination: Destination,
  { gaps }: Remarks,
): PipelineNode {
  const { line } = tree;
  const flat = entriesOf(tree, `Indent the "type" and the settings of "${id}" under it.`);
  const kind = textOf(take(flat, "type"));
  const isKind = kind === undefined || KINDS.includes(kind) || !destination.typeOf(ourType(kind));
  const writtenType = (isKind ? textOf(take(flat, "op")) : undefined) ?? kind;
  if (writtenType === undefined) {
    throw new FileError(`Give "${id}" a "type", such as data.filter, indented under it.`, line);
  }
  if (kind !== undefined && kind !== writtenType && !KINDS.includes(kind)) {
    throw new FileError(`"${kind}" is no "type" to go with an "op".${suggest(kind, KINDS)}`, line);
  }
  const type = ourType(writtenType);
  const known = destination.typeOf(type);
  const inputs = readPorts(take(flat, "inputs"));
  const outputs = readPorts(take(flat, "outputs"));
  for (const [name, { unknown = [] }] of [...inputs, ...outputs]) {
    for (const [key, { line }] of unknown) {
      const message = `Its port "${name}": ${unknownKeyMessage(key, PORT_KEYS)}`;
      gaps.push({ nodeId: id, line, message });
    }
  }

  const options: Entries = new Map();
  const settings: Entries = new Map();
  for (const [key, value] of flat) {
    if (HOLDERS.includes(key) && !hasSetting({ known }, key)) {
      for (const [name, each] of entriesOf(value, `Indent the settings under "${key}:".`)) {
        const isOption = OPTIONS.includes(name) && !hasSetting({ known }, name);
        putOnce(isOption ? options : settings, name, each);
      }
    } else {
      putOnce(OPTIONS.includes(key) ? options : settings, key, value);
    }
  }
  if (kind === "manual") {
    options.set("needsUserApproval", { kind: "scalar", value: true, text: "true", line });
  }
  return { id, line, writtenType, type, known, settings, options, inputs, outputs };
}

export function hasSetting({ known }: Pick<PipelineNode, "known">, name: string): boolean {
  return ownField(known?.settings.properties, name) !== undefined;
}

export function lacksOp({ writtenType, known }: PipelineNode): boolean {
  return !known && KINDS.includes(writtenType);
}

function ourType(written: string): string {
  return TYPES.get(written) ?? written;
}

function readPorts(tree: Tree | undefined): Map<string, Port> {
  const ports = entriesOf(tree, 'Write ports by name, as "rows: { type: Table }".');
  return new Map(Array.from(ports, ([name, port]) => [name, readPort(port)]));
}

function readPort(tree: Tree): Port {
  const { line } = tree;
  if (textOf(tree)?.startsWith("ref(")) return { line, from: tree };
  const entries = entriesOf(tree, "Write a port as { type: Table, from: ref(node.port) }.");
  const unknown = [...entries].filter(([key]) => !PORT_KEYS.includes(key));
  const written = textOf(entries.get("type"));
  const type = PORT_TYPES.find((each) => each.toLowerCase() === written?.toLowerCase());
  if (written !== undefined && !type) {
    const message = `"${written}" is not the type of a port.${suggest(written, PORT_TYPES)}`;
    throw new FileError(message, entries.get("type")?.line);
  }
  return { line, type, from: entries.get("from"), schema: entries.get("schema"), unknown };
}
