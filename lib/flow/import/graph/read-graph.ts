import { FileError } from "../../../data/decode-file.ts";
import { isRecord, type JsonObject } from "../../../data/json.ts";
import { CANVAS_KEYS, nodeSchema } from "../../file-schema.ts";
import type { Gap } from "../../flow.ts";
import { flowIdFromName } from "../../flow-id.ts";
import { freeName } from "../../free-name.ts";
import { refuseAtSight } from "../../parse-flow.ts";
import { sortGraph } from "../../sort-graph.ts";
import { DraftNode, link } from "./draft-node.ts";
import { Fields } from "./fields.ts";

/** What Vue Flow adds to what React Flow does. */
const VUE_KEYS = {
  node: ["computedPosition", "dimensions", "handleBounds", "initialized", "isParent", "events"],
  edge: ["sourceX", "sourceY", "targetX", "targetY", "sourceNode", "targetNode", "events"],
};

/** The id that a node should have here, where it is not its own. */
export type Renamer = (node: JsonObject) => string | undefined;

/** Reads the `nodes` and `edges` that four of the formats share. Parents come before children. */
export function readGraph(graph: Fields, rename?: Renamer): { nodes: DraftNode[]; gaps: Gap[] } {
  const [writtenNodes, writtenEdges] = [objectsAt(graph, "nodes"), objectsAt(graph, "edges")];
  const refusal = refuseAtSight({ nodes: writtenNodes, edges: writtenEdges });
  if (refusal) throw new FileError(refusal);
  graph.skip(...CANVAS_KEYS.flow);

  const byId = new Map<string, DraftNode>();
  const byStatedId = new Map<string, DraftNode>();
  for (const written of writtenNodes) {
    const fields = new Fields(written);
    const statedId = fields.text("id") ?? "";
    const isValid = nodeSchema.shape.id.safeParse(statedId).success;
    const wanted = rename?.(written) ?? (isValid ? statedId : flowIdFromName(statedId) || "node");
    const id = freeName(wanted, (each) => byId.has(each));
    const node = readNode(id, fields);
    byId.set(id, node);
    if (statedId !== "" && byStatedId.has(statedId)) {
      node.gaps.push({ message: "An earlier node has its id, and took the edges. Draw its own." });
    } else {
      byStatedId.set(statedId, node);
    }
  }

  const gaps = writtenEdges.flatMap((written) => readEdge(written, byStatedId));
  const links = [...byId.values()].flatMap(({ id, incoming }) =>
    incoming.map(({ source }) => ({ source: source.id, target: id })),
  );
  // The nodes of a cycle come last, and validation names them.
  const order = new Set([...sortGraph([...byId.keys()], links).order, ...byId.keys()]);
  return { nodes: [...order].flatMap((id) => byId.get(id) ?? []), gaps };
}

function objectsAt(graph: Fields, key: string): JsonObject[] {
  const list = graph.value(key) ?? [];
  if (Array.isArray(list) && list.every(isRecord)) return list as JsonObject[];
  throw new FileError(`"${key}" should be a list of objects.`);
}

function readNode(id: string, fields: Fields): DraftNode {
  const node = new DraftNode(id, fields);
  const position = fields.group("position");
  const [x, y] = [position.number("x"), position.number("y")];
  if (x !== undefined && y !== undefined) node.position = [x, y];
  node.options.label = fields.text("label") ?? node.data.text("label");
  fields.skip(...CANVAS_KEYS.node, ...VUE_KEYS.node);
  return node;
}

/** Gives the gaps that no node can hold. */
function readEdge(written: JsonObject, nodes: Map<string, DraftNode>): Gap[] {
  const fields = new Fields(written, "edge.");
  const [source, target] = ["source", "target"].map((end) => nodes.get(fields.text(end) ?? "\0"));
  if (!source || !target) {
    const message = "An edge names a node that is not in the file. Draw it again, if it matters.";
    return [{ message, original: written }];
  }
  const [from, to] = [fields.text("sourceHandle"), fields.text("targetHandle")];
  link({ source, target, from, to, written });
  fields.skip(...CANVAS_KEYS.edge, ...VUE_KEYS.edge);
  fields.group("data").skip("edgeStyle", "orderNumber");
  target.gaps.push(...fields.gaps());
  return [];
}
