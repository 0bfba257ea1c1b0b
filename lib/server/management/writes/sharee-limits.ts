import { isDeepStrictEqual } from "node:util";
import type { LoadedFlow } from "../../../discovery/registry-interface.ts";
import { withFlow } from "../../../discovery/with-flow.ts";
import { nodesById } from "../../../flow/diff/diff-flows.ts";
import type { Flow } from "../../../flow/flow.ts";
import { flowsNamedBy } from "../../../flow/flow-references.ts";
import { formatProblem, isError } from "../../../flow/problem.ts";
import { knownSecrets } from "../../../project/known-secrets.ts";
import type { Project } from "../../../project/project.ts";
import { inSentences, permissionChange } from "../../../review/permission-change.ts";
import { Side } from "../../../review/side.ts";
import { findLiteralSecrets } from "../../../security/literal-secrets.ts";
import { forbidden } from "../../auth/refusals.ts";
import { newErrors } from "../../editor/draft-review.ts";

/** These reach what the whole project shares, and no contract bounds them. */
const PROJECT_WIDE = ["global", "vectorStore", "onFailure"];

/** A flow is shared with what it may do already. Throws a 403 for an edit that asks for more. */
export async function refuseWidening(
  project: Project,
  before: LoadedFlow & { flow: Flow },
  flow: Flow,
): Promise<void> {
  // First, since the problems of a flow that names another may tell of that one.
  refuse([...reachBeyond(before.flow, flow), ...lostLimits(before.flow, flow)]);
  if (findLiteralSecrets(before.flow, await knownSecrets(project)).length > 0) {
    refuse(["It spells out a secret, which is masked for you and would be lost."]);
  }

  const [flows, nodes] = [await project.registry.flows(), await project.registry.nodes()];
  const { after, draft } = withFlow(flows, flow, nodes);
  const sides = { before: new Side({ flows, nodes }), after: new Side({ flows: after, nodes }) };
  const breaksOthers = newErrors(flows, after).some(({ file }) => file !== draft.file);
  refuse([
    ...inSentences(permissionChange({ id: flow.id, before, after: draft }, sides)).added,
    ...draft.problems.filter(isError).map(formatProblem),
    ...(breaksOthers ? ["It would break another flow."] : []),
  ]);
}

function* reachBeyond(before: Flow, after: Flow): Generator<string> {
  const named = flowsNamedBy(before);
  for (const id of flowsNamedBy(after)) if (!named.includes(id)) yield `Use the flow "${id}"`;
  const older = nodesById(before);
  for (const { id, type, data } of after.nodes) {
    const earlier = older.get(id);
    const isAsBefore = earlier?.type === type && isDeepStrictEqual(earlier.data, data);
    if (PROJECT_WIDE.includes(type) && !isAsBefore)
      yield `"${id}" (${type}) reaches beyond this flow.`;
  }
}

function* lostLimits(before: Flow, after: Flow): Generator<string> {
  for (const key of Object.keys(before.contract ?? {})) {
    if (!Object.hasOwn(after.contract ?? {}, key)) yield `Its contract no longer states "${key}".`;
  }
  if ((after.concurrency ?? Infinity) > (before.concurrency ?? Infinity)) {
    yield "More of its runs may go at once.";
  }
}

function refuse(reasons: readonly string[]): void {
  if (reasons.length === 0) return;
  const lines = ["Only an owner can make this change:", ...reasons.map((each) => `- ${each}`)];
  throw forbidden(lines.join("\n"));
}
