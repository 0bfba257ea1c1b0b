import { FileError } from "../../../data/decode-file.ts";
import { suggest } from "../../../data/near-miss.ts";
import { ERROR_PORT, INPUT_PORT, OUTPUT_PORT, outputPortsOf } from "../../../node/ports.ts";
import type { FlowEdge, FlowNode } from "../../flow.ts";
import type { Finding } from "../../problem.ts";
import { indexOf, type Link } from "./read-links.ts";
import { hasSetting } from "./read-node.ts";

/** What pipelines call a node's only port without declaring it. */
const USUAL_NAMES = ["data", "rows", "records", "table", "value", "values", "result", "results"];
/** To take one of these for a node's only output would send rows the wrong way. */
const BRANCHES = ["matching", "not_matching", "true", "false", "default"];

/** Gives each link the handles of our nodes. One that is written twice is one edge. */
export function toEdges(
  links: readonly Link[],
  nodes: readonly FlowNode[],
  notes: Finding[],
): FlowEdge[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const edges = new Map<string, FlowEdge>();
  const indexed = new Map<string, Link>();
  for (const link of links) {
    const [source, target] = [link.from.node.id, link.to.node.id];
    const sourceHandle = sourceHandleOf(link, byId.get(source) ?? { data: {} }, notes);
    const targetHandle = targetHandleOf(link, notes);
    const edge = {
      source,
      ...(sourceHandle !== OUTPUT_PORT && { sourceHandle }),
      target,
      ...(targetHandle !== INPUT_PORT && { targetHandle }),
    };
    const key = JSON.stringify(edge);
    if (indexOf(link.to.port) !== undefined) claimIndex(link, edges.has(key), indexed);
    edges.set(key, edge);
  }
  return [...edges.values()];
}

function claimIndex(link: Link, isRepeat: boolean, indexed: Map<string, Link>): void {
  const place = `${link.to.node.id}.${link.to.port}`;
  const earlier = indexed.get(place);
  if (earlier && !isRepeat) {
    throw new FileError(`Line ${earlier.line} leads to ${place} too. Renumber one.`, link.line);
  }
  if (!earlier && isRepeat) {
    const message = `"${link.from.node.id}" can be only one of the inputs of "${link.to.node.id}".`;
    throw new FileError(`${message} Put a node between them for the other.`, link.line);
  }
  indexed.set(place, link);
}

function sourceHandleOf(
  { from, line }: Link,
  converted: Pick<FlowNode, "data" | "onError">,
  notes: Finding[],
): string {
  const { node, port = OUTPUT_PORT } = from;
  const { id, known, outputs: declared } = node;
  if (!known) return port;
  const ours = outputPortsOf(known.outputs, converted);
  if (ours.includes(port)) return port;
  const missing = `"${id}" has no output "${port}".`;
  if (port === ERROR_PORT) throw new FileError(`${missing} Give it "onError: route".`, line);
  if (node.type === "subflow") return port;

  const [only, ...others] = ours.filter((each) => each !== ERROR_PORT);
  if (only === undefined || others.length > 0 || BRANCHES.includes(port)) {
    throw new FileError(missing + suggest(port, ours), line);
  }
  if (declared.size > 1) {
    const message = `"${id}" declares ${declared.size} outputs, and a ${node.writtenType} has one.`;
    throw new FileError(`${message} Keep one, or make a node for each.`, line);
  }
  if (declared.has(port)) return only;
  if (declared.size > 0) throw new FileError(missing + suggest(port, declared.keys()), line);
  if (!USUAL_NAMES.includes(port)) {
    const message = `${missing} Its whole output is taken. Write ${id}.${only}, or declare the name under "outputs".`;
    notes.push({ line, message });
  }
  return only;
}

function targetHandleOf({ to, line }: Link, notes: Finding[]): string {
  const { node, port = INPUT_PORT } = to;
  const { id, known, inputs: declared } = node;
  const index = indexOf(port);
  if (!known || node.type === "subflow") return index === undefined ? port : INPUT_PORT;
  if (known.inputs.includes(port)) return port;
  const isOpenSetting = hasSetting(node, port) && !node.settings.has(port);
  if (isOpenSetting && declared.get(port)?.type !== "Table") return port;

  const [first, ...others] = known.inputs;
  if (first === undefined) throw new FileError(`"${id}" takes no input. Remove the edge.`, line);
  const missing = `"${id}" has no input "${port}".`;
  if (others.length > 0) {
    const handle = index === undefined ? undefined : known.inputs[index];
    if (handle === undefined) throw new FileError(missing + suggest(port, known.inputs), line);
    return handle;
  }
  if (index === undefined && !declared.has(port) && !USUAL_NAMES.includes(port)) {
    const message = `${missing} The edge leads to its only one. Write ${id}.${first}, or declare the name under "inputs".`;
    notes.push({ line, message });
  }
  return first;
}
