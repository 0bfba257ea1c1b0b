import type { LoadedFlow } from "../../discovery/registry-interface.ts";
import { withFlow } from "../../discovery/with-flow.ts";
import { diffFlows } from "../../flow/diff/diff-flows.ts";
import type { Flow } from "../../flow/flow.ts";
import { formatProblem, isError, type Problem } from "../../flow/problem.ts";
import { knownSecrets } from "../../project/known-secrets.ts";
import type { Project } from "../../project/project.ts";
import { permissionChange } from "../../review/permission-change.ts";
import { Side } from "../../review/side.ts";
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

  const { grants, lostSafeguards, isFinal } = permissionChange(
    { id: flow.id, before: saved, after: draft },
    { before: new Side({ flows: before, nodes }), after: new Side({ flows: after, nodes }) },
  );
  const needed = [...grants.added, ...grants.kept].flatMap((grant) =>
    grant.key === "secrets" ? grant.entry : [],
  );
  const secrets = await project.secrets.all();
  return {
    flow,
    problems: [
      ...checkFlow(draft, after, await knownSecrets(project, flow)),
      ...newErrors(before, after).filter(({ file }) => file !== draft.file),
    ],
    permissions: grants,
    isContractFinal: isFinal,
    lostSafeguards,
    unsetSecrets: needed.filter((name) => secrets.find(name) === undefined),
    diff: diffFlows(saved?.flow, flow),
  };
}

/** A draft can take another flow's address, or a port that its callers use. */
export function newErrors(before: readonly LoadedFlow[], after: readonly LoadedFlow[]): Problem[] {
  const errorsIn = (all: readonly LoadedFlow[]) =>
    all.flatMap((each) => problemsOf(each, all)).filter(isError);
  const known = new Set(errorsIn(before).map(formatProblem));
  return errorsIn(after).filter((problem) => !known.has(formatProblem(problem)));
}
