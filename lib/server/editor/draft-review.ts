import { linkAll } from "../../discovery/link-subflows.ts";
import { loadFlow } from "../../discovery/load-flow.ts";
import type { NodeSet } from "../../discovery/node-set.ts";
import type { LoadedFlow } from "../../discovery/registry-interface.ts";
import { diffFlows } from "../../flow/diff/diff-flows.ts";
import type { Flow } from "../../flow/flow.ts";
import { formatProblem, isError, type Problem } from "../../flow/problem.ts";
import { subflowNodesOf } from "../../flow/subflows.ts";
import { compare, writeFlow } from "../../flow/write-flow.ts";
import { knownSecrets } from "../../project/known-secrets.ts";
import type { Project } from "../../project/project.ts";
import { inferContract } from "../../runtime/plan/infer-contract.ts";
import { wiredNodes } from "../../runtime/plan/plan-flow.ts";
import {
  CONTRACT_LISTS,
  type Contract,
  effectiveContract,
  faultOfEntry,
} from "../../security/contract.ts";
import { diffContracts } from "../../security/diff-contracts.ts";
import { lostSafeguards } from "../../security/lost-safeguards.ts";
import { widenContract } from "../../security/narrow-contract.ts";
import { checkFlow } from "../check-flow.ts";
import { problemsOf } from "../flow-views.ts";
import type { DraftReview } from "./assistant-protocol.ts";

/**
 * Judges the project as it would be with `flow` saved, against its flows as they are or as `earlier`
 * has them. Nothing is written, and nothing is run.
 */
export async function reviewDraft(
  project: Project,
  flow: Flow,
  earlier?: readonly LoadedFlow[],
): Promise<DraftReview> {
  const nodes = await project.registry.nodes();
  const before = earlier ?? (await project.registry.flows());
  const saved = before.find(({ id }) => id === flow.id);
  const others = before.filter((each) => each !== saved);
  const unlinked = loadFlow(flow.id, writeFlow(flow), nodes);
  const after = linkAll([...others, unlinked].sort((a, b) => compare(a.id, b.id)));
  const draft = after.find(({ id }) => id === flow.id) ?? unlinked;

  const contract = contractOf(draft, after, nodes);
  const secrets = await project.secrets.all();
  const isTrigger = (type: string) => nodes.definitions.get(type)?.trigger === true;
  return {
    flow,
    problems: [
      ...checkFlow(draft, after, await knownSecrets(project, flow)),
      ...newErrors(before, after).filter(({ file }) => file !== draft.file),
    ],
    permissions: diffContracts(saved && contractOf(saved, before, nodes), contract),
    isContractFinal: draft.plan !== undefined,
    lostSafeguards: lostSafeguards(saved?.flow, flow, isTrigger),
    unsetSecrets: contract?.secrets.filter((name) => secrets.find(name) === undefined) ?? [],
    diff: diffFlows(saved?.flow, flow),
  };
}

/** A draft can take another flow's address, or a port that its callers use. */
function newErrors(before: readonly LoadedFlow[], after: readonly LoadedFlow[]): Problem[] {
  const errorsIn = (all: readonly LoadedFlow[]) =>
    all.flatMap((each) => problemsOf(each, all)).filter(isError);
  const known = new Set(errorsIn(before).map(formatProblem));
  return errorsIn(after).filter((problem) => !known.has(formatProblem(problem)));
}

/** A flow with errors has no contract yet. It is given the one that its sound parts ask for. */
function contractOf(
  { flow, plan }: LoadedFlow,
  all: readonly LoadedFlow[],
  nodes: NodeSet,
): Contract | undefined {
  if (plan || !flow) return plan?.contract;
  const own = effectiveContract(inferContract(wiredNodes(flow, nodes)), flow.contract);
  const called = subflowNodesOf(flow).flatMap(
    ({ child }) => all.find(({ id }) => id === child)?.plan?.contract ?? [],
  );
  const contract = widenContract(own, called, flow.contract);
  for (const list of CONTRACT_LISTS) {
    contract[list] = contract[list].filter((entry) => !faultOfEntry(list, entry));
  }
  return contract;
}
