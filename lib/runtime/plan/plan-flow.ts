import { suggest } from "../../data/near-miss.ts";
import type { Flow } from "../../flow/flow.ts";
import { checkGaps } from "../../flow/gaps.ts";
import { type Finding, isError, MAX_FINDINGS } from "../../flow/problem.ts";
import { sortGraph } from "../../flow/sort-graph.ts";
import { subflowNodesOf } from "../../flow/subflows.ts";
import { checkUnknownKeys } from "../../flow/unknown-keys.ts";
import { compare } from "../../flow/write-flow.ts";
import type { NodeDefinition } from "../../node/define-node.ts";
import { outputPortsOf } from "../../node/ports.ts";
import { checkStatedContract, effectiveContract } from "../../security/contract.ts";
import { parseHttpScope } from "../../security/http-scope.ts";
import { CompiledSettings } from "../templates/compile-settings.ts";
import { checkLoopNodes } from "./check-loop-nodes.ts";
import { checkReferences } from "./check-references.ts";
import { checkSettings } from "./check-settings.ts";
import { checkTools } from "./check-tools.ts";
import { findLoops } from "./find-loops.ts";
import { inferContract } from "./infer-contract.ts";
import { newRegion, type Plan, type PlannedNode, type Region } from "./plan.ts";
import { wireEdges } from "./wire-edges.ts";

export interface NodeTypes {
  definitions: ReadonlyMap<string, NodeDefinition>;
  /** Why a type is missing, when a file that may define it could not be read. */
  whyMissing(type: string): string | undefined;
}

/** Validates a flow and, when it has no error, plans it. No code of the user's is run. */
export function planFlow(
  flow: Flow,
  hash: string,
  types: NodeTypes,
): { plan?: Plan; findings: Finding[] } {
  const byId = new Map<string, PlannedNode>();
  const root = newRegion();
  const findings: Finding[] = [];
  // The checks are lazy, so that a huge flow with a fault in every node is refused quickly.
  for (const finding of checkFlow(flow, types, byId, root)) {
    if (findings.length < MAX_FINDINGS) findings.push(finding);
    else if (isError(finding)) return { findings: [...findings, finding] };
  }
  if (findings.some(isError)) return { findings };

  const nodes = [...byId.values()].sort((a, b) => a.index - b.index);
  const contract = effectiveContract(inferContract(nodes), flow.contract);
  const isManual = (each: PlannedNode) => Number(each.node.type === "onManual");
  const triggers = nodes
    .filter(({ definition, node }) => definition.trigger && node.active !== false)
    .sort((a, b) => isManual(b) - isManual(a));
  const plan: Plan = {
    flow,
    hash,
    nodes,
    byId,
    triggers,
    root,
    ends: root.nodes.filter(({ children }) => children.length === 0),
    contract,
    ownContract: contract,
    httpScopes: contract.http.map(parseHttpScope),
    callsSubflows: subflowNodesOf(flow).length > 0,
    subflows: new Map(),
  };
  return { plan, findings };
}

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

function* checkFlow(flow: Flow, types: NodeTypes, byId: Map<string, PlannedNode>, root: Region) {
  yield* checkGaps(flow);
  yield* checkUnknownKeys(flow);
  yield* checkStatedContract(flow.contract);
  yield* resolveNodes(flow, types, byId, root);
  yield* wireEdges(flow, byId);
  for (const planned of byId.values()) yield* checkSettings(planned);

  const { ids, order, cycle } = sortFlow(flow);
  if (cycle) {
    yield aboutCycle(cycle);
    return;
  }
  for (const [index, id] of order.entries()) {
    const planned = byId.get(id);
    if (planned) planned.index = index;
  }
  // Loops can be told apart only in a whole graph.
  if (byId.size === ids.size)
    yield* findLoops(
      order.flatMap((id) => byId.get(id) ?? []),
      root,
    );
  yield* checkLoopNodes(byId.values());
  if (byId.size === ids.size) yield* checkTools([...byId.values()]);
  yield* checkReferences(byId, ids);
}

/** By id, so that the order of nodes in the file never changes what a run does. */
function sortFlow(flow: Flow) {
  const ids = new Set(flow.nodes.map(({ id }) => id).sort(compare));
  const edges = flow.edges
    .filter(({ source, target }) => ids.has(source) && ids.has(target))
    .sort((a, b) => compare(a.target, b.target));
  return { ids, ...sortGraph([...ids], edges) };
}

function aboutCycle(cycle: readonly string[]): Finding {
  const message = `These nodes form a cycle: ${[...cycle, cycle[0]].join(" → ")}. Remove an edge.`;
  return { nodeId: cycle[0], message };
}

function* resolveNodes(
  flow: Flow,
  types: NodeTypes,
  byId: Map<string, PlannedNode>,
  region: Region,
): Generator<Finding> {
  const seen = new Set<string>();
  for (const node of flow.nodes) {
    const { id: nodeId, type } = node;
    const definition = types.definitions.get(type);
    if (seen.has(nodeId)) {
      yield { nodeId, message: "Two nodes have this id. Rename one." };
    } else if (definition) {
      const settings = new CompiledSettings(node.data, definition.settings);
      const ports = outputPortsOf(definition.outputs, node);
      byId.set(nodeId, {
        index: 0,
        node,
        definition,
        settings,
        ports,
        incoming: [],
        children: [],
        region,
        slot: 0,
        unblocks: [],
        body: undefined,
        fixedSettings: undefined,
      });
    } else if (!node.importGaps?.length) {
      const advice =
        types.whyMissing(type) ??
        (suggest(type, types.definitions.keys()).trim() || "`nextviz nodes` lists them.");
      yield { nodeId, message: `There is no node type "${type}". ${advice}` };
    }
    seen.add(nodeId);
  }
}
