// What can be told of a flow's graph though the flow may have no plan.
import type { Flow } from "../../flow/flow.ts";
import { type Finding, MAX_FINDINGS } from "../../flow/problem.ts";
import { newRegion, type PlannedNode } from "./plan.ts";
import type { NodeTypes } from "./plan-flow.ts";
import { resolveNodes } from "./resolve-nodes.ts";
import { aboutCycle, sortFlow } from "./sort-flow.ts";
import { wireEdges } from "./wire-edges.ts";

/** The nodes of known types with their edges, whatever is wrong with the flow. They cannot be run. */
export function wiredNodes(flow: Flow, types: NodeTypes): PlannedNode[] {
  const byId = new Map<string, PlannedNode>();
  // Both do their work as their findings are read.
  Array.from(resolveNodes(flow, types, byId, newRegion()));
  Array.from(wireEdges(flow, byId));
  return [...byId.values()];
}

/** The faults of its node types, edges and handles, whatever its settings are. */
export function graphFaults(flow: Flow, types: NodeTypes): Finding[] {
  const byId = new Map<string, PlannedNode>();
  const { cycle } = sortFlow(flow);
  const faults = cycle ? [aboutCycle(cycle)] : [];
  for (const findings of [resolveNodes(flow, types, byId, newRegion()), wireEdges(flow, byId)]) {
    for (const finding of findings) if (faults.push(finding) >= MAX_FINDINGS) return faults;
  }
  return faults;
}

/** Those that are faults whatever its node types: a repeated id, a loose edge or a cycle. */
export function shapeFaults(flow: Flow): Finding[] {
  const asGaps = flow.nodes.map((node) => ({ ...node, importGaps: [{ message: node.type }] }));
  const noTypes = { definitions: new Map(), whyMissing: () => undefined };
  return graphFaults({ ...flow, nodes: asGaps }, noTypes);
}
