import type { Siblings } from "../discovery/link-subflows.ts";
import type { NodeSet } from "../discovery/node-set.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import type { Flow } from "../flow/flow.ts";
import { subflowNodesOf } from "../flow/subflows.ts";
import { inferContract } from "../runtime/plan/infer-contract.ts";
import { wiredNodes } from "../runtime/plan/unplanned-graph.ts";
import { type Contract, checkStatedContract, effectiveContract } from "../security/contract.ts";
import { widenContract } from "../security/narrow-contract.ts";

/** What a flow that cannot be planned yet asks for, with its subflows. Mending it may add more. */
export function contractSoFar(
  { flow }: LoadedFlow,
  siblings: Siblings,
  nodes: NodeSet,
): Contract | undefined {
  if (!flow) return undefined;
  const members = new Set([flow]);
  for (const member of members) {
    if (checkStatedContract(member.contract).length > 0) return undefined;
    for (const { child } of subflowNodesOf(member)) members.add(siblings.find(child)?.flow ?? flow);
  }
  const ownOf = (each: Flow) =>
    effectiveContract(inferContract(wiredNodes(each, nodes)), each.contract);
  return widenContract(ownOf(flow), [...members].map(ownOf), flow.contract);
}
