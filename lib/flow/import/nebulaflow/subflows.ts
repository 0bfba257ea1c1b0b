import { ownField } from "../../../data/json.ts";
import type { Flow } from "../../flow.ts";
import { portsOf } from "../../subflows.ts";
import type { DraftNode, Step } from "../graph/draft-node.ts";
import type { Fields } from "../graph/fields.ts";
import type { Renamer } from "../graph/read-graph.ts";
import type { TextGraph } from "./text-graph.ts";

export type FindSubflow = (id: string) => Flow | undefined;

/**
 * A caller's handles count a subflow's ports, and a flow's file keeps no order. So each port's node
 * takes its handle, `in-0` or `out-0`, as its id.
 */
export function portRenamer(top: Fields, graph: Fields): Renamer {
  const nodes = Array.isArray(graph.json.nodes) ? graph.json.nodes : [];
  const portOf = (node: unknown) => ownField(ownField(node, "data"), "portId");
  function orderOf(key: string, type: string): unknown[] {
    const listed = top.list(key).map((port) => {
      port.skip("name", "index");
      return port.value("id");
    });
    return [...listed, ...nodes.filter((node) => ownField(node, "type") === type).map(portOf)];
  }
  const inputs = [...new Set(orderOf("inputs", "subflow-input"))];
  const outputs = [...new Set(orderOf("outputs", "subflow-output"))];
  return (node) => {
    if (node.type === "subflow-input") return `in-${inputs.indexOf(portOf(node))}`;
    return node.type === "subflow-output" ? `out-${outputs.indexOf(portOf(node))}` : undefined;
  };
}

export function subflowInput({ id, data }: DraftNode): Step {
  data.skip("content");
  return { type: "subflowInput", data: { name: data.text("portId") ?? id } };
}

export function subflowOutput(node: DraftNode, graph: TextGraph): Step {
  node.data.skip("content");
  graph.joinParents(node);
  return { type: "subflowOutput", data: { name: node.data.text("portId") ?? node.id } };
}

export function subflow(node: DraftNode, graph: TextGraph, find: FindSubflow): Step {
  node.data.skip("content", "outputPortCount");
  const id = node.data.text("subflowId");
  const child = id === undefined ? undefined : find(id);
  if (!child) {
    const advice =
      "Import that file first and this one again, or choose a flow and draw its edges.";
    node.data.refuse("subflowId", `Its subflow is in a file of its own. ${advice}`);
    for (const edge of node.outgoing) edge.sourceHandle = edge.from;
    return { type: "subflow", data: { flow: id } };
  }

  const { inputs, outputs } = portsOf(child);
  function portAt(handle: string, names: string[]): string | undefined {
    const name = child?.nodes.find((each) => each.id === handle)?.data.name;
    const counted = names[Number(/^(?:in|out)-(\d+)$/.exec(handle)?.[1])];
    return names.find((each) => each === name || each === handle) ?? counted;
  }
  for (const [at, edge] of graph.parentsAsText(node).entries()) {
    edge.targetHandle = portAt(edge.to ?? `in-${at}`, inputs);
  }
  for (const edge of node.outgoing) {
    edge.sourceHandle = portAt(edge.from ?? (outputs.length === 1 ? "out-0" : ""), outputs);
    if (edge.from !== undefined || outputs.length < 2) continue;
    const message = "An edge takes all of the subflow's outputs at once. Draw one from each.";
    node.gaps.push({ message, original: edge.written });
  }
  return { type: "subflow", data: { flow: child.id } };
}
