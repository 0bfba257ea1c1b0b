import type { Flow, FlowEdge, FlowNode } from "../flow.ts";
import { byKey, type Side, type Three } from "./sides.ts";

export interface Graph {
  nodes: Map<string, FlowNode>;
  /** The edges into each node, in the order of its `inputs`. */
  inputs: Map<string, FlowEdge[]>;
}

/** A node, or the edges into it, that is not merged but taken as one side has it. */
export interface Pin {
  id: string;
  part: keyof Graph;
}

export function graphOf({ nodes, edges }: Flow): Graph {
  const inputs = new Map<string, FlowEdge[]>();
  for (const edge of edges) {
    const earlier = inputs.get(edge.target);
    if (earlier) earlier.push(edge);
    else inputs.set(edge.target, [edge]);
  }
  return { nodes: byKey(nodes, ({ id }) => id), inputs };
}

export function withGraph(flow: Flow, { nodes, inputs }: Graph): Flow {
  return { ...flow, nodes: [...nodes.values()], edges: [...inputs.values()].flat() };
}

export function pinsOf(id: string): Pin[] {
  return [
    { id, part: "nodes" },
    { id, part: "inputs" },
  ];
}

/** The merged graph, with the pinned parts as `side` has them. */
export function pinGraph(merged: Graph, graphs: Three<Graph>, side: Side, pins: Pin[]): Graph {
  const own = graphs[side];
  const graph = { nodes: new Map(merged.nodes), inputs: new Map(merged.inputs) };
  const pending = [...pins];
  for (const { id, part } of pending) {
    // A node comes and goes with its edges: with no parent it would run at once, on the payload.
    const isShared = graphs.ours.nodes.has(id) && graphs.theirs.nodes.has(id);
    if (part === "inputs" || !isShared) graph.inputs.set(id, own.inputs.get(id) ?? []);
    if (part === "inputs" && isShared) continue;

    const node = own.nodes.get(id);
    if (node && !graph.nodes.has(id)) pending.push(...edgesOutOf(id, own));
    if (node) graph.nodes.set(id, node);
    else graph.nodes.delete(id);
  }
  return graph;
}

function edgesOutOf(id: string, { inputs }: Graph): Pin[] {
  return [...inputs]
    .filter(([, edges]) => edges.some(({ source }) => source === id))
    .map(([target]) => ({ id: target, part: "inputs" }));
}
