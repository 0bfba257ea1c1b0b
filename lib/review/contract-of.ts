import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { subflowNodesOf } from "../flow/subflows.ts";
import { inferContract } from "../runtime/plan/infer-contract.ts";
import type { NodeTypes } from "../runtime/plan/plan-flow.ts";
import { wiredNodes } from "../runtime/plan/unplanned-graph.ts";
import {
  CONTRACT_LISTS,
  type Contract,
  effectiveContract,
  faultOfEntry,
} from "../security/contract.ts";
import { widenContract } from "../security/narrow-contract.ts";

/** A flow with errors has no contract yet. It is given the one that its sound parts ask for. */
export function contractOf(
  { flow, plan }: LoadedFlow,
  find: (id: string) => LoadedFlow | undefined,
  nodes: NodeTypes,
): Contract | undefined {
  if (plan || !flow) return plan?.contract;
  const own = effectiveContract(inferContract(wiredNodes(flow, nodes)), flow.contract);
  const called = subflowNodesOf(flow).flatMap(({ child }) => find(child)?.plan?.contract ?? []);
  const contract = widenContract(own, called, flow.contract);
  for (const list of CONTRACT_LISTS) {
    contract[list] = contract[list].filter((entry) => !faultOfEntry(list, entry));
  }
  return contract;
}
