import type { Flow } from "../../flow/flow.ts";
import { checkGaps } from "../../flow/gaps.ts";
import { type Finding, isError, MAX_FINDINGS } from "../../flow/problem.ts";
import { subflowNodesOf } from "../../flow/subflows.ts";
import { checkUnknownKeys } from "../../flow/unknown-keys.ts";
import type { NodeDefinition } from "../../node/define-node.ts";
import { checkStatedContract, effectiveContract } from "../../security/contract.ts";
import { parseHttpScope } from "../../security/http-scope.ts";
import { checkLoopNodes } from "./check-loop-nodes.ts";
import { checkReferences } from "./check-references.ts";
import { checkSettings } from "./check-settings.ts";
import { checkTools } from "./check-tools.ts";
import { findLoops } from "./find-loops.ts";
import { inferContract } from "./infer-contract.ts";
import { newRegion, type Plan, type PlannedNode, type Region } from "./plan.ts";
import { resolveNodes } from "./resolve-nodes.ts";
import { aboutCycle, sortFlow } from "./sort-flow.ts";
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
