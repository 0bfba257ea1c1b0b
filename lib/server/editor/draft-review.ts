import type { LoadedFlow } from "../../discovery/registry-interface.ts";
import { withFlow } from "../../discovery/with-flow.ts";
import { diffFlows } from "../../flow/diff/diff-flows.ts";
import type { Flow } from "../../flow/flow.ts";
import { formatProblem, isError, type Problem } from "../../flow/problem.ts";
import { knownSecrets } from "../../project/known-secrets.ts";
import type { Project } from "../../project/project.ts";
import { contractOf } from "../../review/contract-of.ts";
import { diffContracts } from "../../security/diff-contracts.ts";
import { lostSafeguards } from "../../security/lost-safeguards.ts";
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
  const { after, draft } = withFlow(before, flow, nodes);

  const contract = contractOf(draft, among(after), nodes);
  const secrets = await project.secrets.all();
  const isTrigger = (type: string) => nodes.definitions.get(type)?.trigger === true;
  return {
    flow,
    problems: [
      ...checkFlow(draft, after, await knownSecrets(project, flow)),
      ...newErrors(before, after).filter(({ file }) => file !== draft.file),
    ],
    permissions: diffContracts(saved && contractOf(saved, among(before), nodes), contract),
    isContractFinal: draft.plan !== undefined,
    lostSafeguards: lostSafeguards(saved?.flow, flow, isTrigger),
    unsetSecrets: contract?.secrets.filter((name) => secrets.find(name) === undefined) ?? [],
    diff: diffFlows(saved?.flow, flow),
  };
}

function among(flows: readonly LoadedFlow[]) {
  return (id: string) => flows.find((each) => each.id === id);
}

/** A draft can take another flow's address, or a port that its callers use. */
export function newErrors(before: readonly LoadedFlow[], after: readonly LoadedFlow[]): Problem[] {
  const errorsIn = (all: readonly LoadedFlow[]) =>
    all.flatMap((each) => problemsOf(each, all)).filter(isError);
  const known = new Set(errorsIn(before).map(formatProblem));
  return errorsIn(after).filter((problem) => !known.has(formatProblem(problem)));
}
