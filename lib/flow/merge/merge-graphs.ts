import type { FlowNode } from "../flow.ts";
import { type Graph, type Pin, pinsOf } from "./graph.ts";
import { mergeInputs } from "./merge-inputs.ts";
import { mergeKeys } from "./merge-values.ts";
import {
  allKeys,
  describeClash,
  isSame,
  mapThree,
  onlyChange,
  type Resolve,
  type Three,
} from "./sides.ts";

/** `pins` are the nodes that conflict as a whole. One that a side deleted is left out of `graph`. */
export function mergeGraphs(graphs: Three<Graph>, resolve: Resolve): { graph: Graph; pins: Pin[] } {
  const graph: Graph = { nodes: new Map(), inputs: new Map() };
  const pins: Pin[] = [];
  const contest = (id: string, message: string) => {
    resolve(["nodes", id], message);
    pins.push(...pinsOf(id));
  };
  // An edge may lead to a node that is not there, in a flow that is half drawn.
  const ids = [
    ...allKeys(mapThree(graphs, (g) => g.nodes)),
    ...allKeys(mapThree(graphs, (g) => g.inputs)),
  ];

  for (const id of new Set(ids)) {
    const nodes = mapThree(graphs, (each) => each.nodes.get(id));
    const node = mergeNode(nodes, resolve);
    if (typeof node === "string") {
      contest(id, node);
      if (nodes.ours && nodes.theirs) graph.nodes.set(id, nodes.ours);
      continue;
    }
    if (node) graph.nodes.set(id, node);
    const lists = mapThree(graphs, (each) => each.inputs.get(id) ?? []);
    const inputs = mergeInputs(lists, nodes, resolve);
    if (typeof inputs === "string") contest(id, inputs);
    else graph.inputs.set(id, inputs);
  }
  return { graph, pins };
}

/** The node, nothing where it is deleted, or the reason why it cannot be merged part by part. */
function mergeNode(
  nodes: Three<FlowNode | undefined>,
  resolve: Resolve,
): FlowNode | undefined | string {
  const side = onlyChange(nodes);
  if (side) return nodes[side];
  const { base, ours, theirs } = nodes;
  if (!base || !ours || !theirs) return describeClash(nodes);

  const retyped = ours.type === base.type ? theirs : ours;
  const other = retyped === ours ? theirs : ours;
  if (ours.type !== theirs.type && other.type === base.type && !isSame(other.data, base.data)) {
    return `One side made it a "${retyped.type}", and the other changed its settings as a "${base.type}".`;
  }
  if (!onlyChange(mapThree(nodes, (node) => node?.type))) {
    return `Ours made it a "${ours.type}", and theirs a "${theirs.type}".`;
  }

  const path = ["nodes", base.id];
  const all = { base, ours, theirs };
  const known = mapThree(all, ({ unknownKeys: _, ...node }) => node);
  const unknown = mapThree(all, ({ unknownKeys }) => unknownKeys);
  return { ...mergeKeys(known, path, resolve), unknownKeys: mergeKeys(unknown, path, resolve) };
}
