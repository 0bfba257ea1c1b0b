import type { FlowDiff, NodeDiff } from "../flow/diff/diff-flows.ts";
import { formatProblem, isError } from "../flow/problem.ts";
import { changeGraph } from "./change-graph.ts";
import type { LiteralMasker } from "./mask-literals.ts";
import type { FlowPair } from "./pair-flows.ts";
import { inSentences, permissionChange } from "./permission-change.ts";
import type { FlowReview } from "./review.ts";
import { reviewSetting } from "./review-setting.ts";
import type { Sides } from "./side.ts";

/** What is known of a flow once all of the project has been compared. */
export interface FlowFindings extends FlowPair {
  diff: FlowDiff;
  uses: FlowReview["uses"];
  affected: string[];
}

export function reviewFlow(found: FlowFindings, sides: Sides, masker: LiteralMasker): FlowReview {
  const { id, before, after, diff, uses, affected } = found;
  const mask = (texts: readonly string[]) => texts.map(masker.text);
  const idsOf = (nodes: readonly NodeDiff[]) => mask(nodes.map((node) => node.id));
  const { added, removed, changed } = diff.nodes;
  const permissions = inSentences(permissionChange(found, sides));
  const isRenamed = before !== undefined && before.id !== id;

  return {
    id: masker.text(id),
    status: isRenamed ? "renamed" : statusOf(found),
    ...(isRenamed && { renamedFrom: masker.text(before.id) }),
    permissions: { added: mask(permissions.added), removed: mask(permissions.removed) },
    nodes: {
      added: idsOf(added),
      removed: idsOf(removed),
      changed: idsOf(changed),
      affected: mask(affected),
    },
    edges: mask([
      ...diff.edges.added.map((edge) => `+ ${edge}`),
      ...diff.edges.removed.map((edge) => `- ${edge}`),
      ...diff.edges.reordered.map((node) => `~ the order of the edges into ${node}`),
    ]),
    settings: [
      ...diff.details.map((change) => reviewSetting(change, masker)),
      ...[...added, ...changed, ...removed].flatMap(({ id, options, settings }) =>
        [...options, ...settings].map((change) => ({
          node: masker.text(id),
          ...reviewSetting(change, masker),
        })),
      ),
    ],
    uses: { flows: mask(uses.flows), nodeTypes: mask(uses.nodeTypes) },
    problems: mask(after?.problems.filter(isError).map(formatProblem) ?? []),
    isReadable: isReadable(found),
    graph: changeGraph(
      isReadable(found) ? [before?.flow, after?.flow] : [],
      diff,
      affected,
      masker,
    ),
  };
}

export function isReadable({ after }: FlowPair): boolean {
  return after === undefined || after.flow !== undefined;
}

function statusOf({ before, after }: FlowPair): FlowReview["status"] {
  if (!before) return "added";
  return after ? "changed" : "removed";
}
