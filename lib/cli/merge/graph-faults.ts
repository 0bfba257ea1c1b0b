import type { Flow, FlowNode } from "../../flow/flow.ts";
import { type Finding, isError } from "../../flow/problem.ts";
import { type NodeTypes, planFlow } from "../../runtime/plan/plan-flow.ts";

/**
 * A flow's errors, where a node of an unknown type is none: its file may be arriving in this very
 * merge. It stands in as a `set` of its settings, so that its templates and loops are still checked.
 */
export function graphFaults(flow: Flow, types: NodeTypes): Finding[] {
  const unknown = new Set(
    flow.nodes.filter(({ type }) => !types.definitions.has(type)).map(({ id }) => id),
  );
  const standIn = (node: FlowNode) =>
    unknown.has(node.id) ? { ...node, type: "set", data: { value: node.data } } : node;
  const { findings } = planFlow({ ...flow, nodes: flow.nodes.map(standIn) }, "", types);
  return findings.filter(isError).map((fault) => {
    const isStandIn = fault.nodeId !== undefined && unknown.has(fault.nodeId);
    return isStandIn ? { ...fault, setting: fault.setting?.replace(/^value\.?/, "") } : fault;
  });
}
