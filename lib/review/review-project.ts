import { diffFlows, type FlowDiff } from "../flow/diff/diff-flows.ts";
import type { FlowNode } from "../flow/flow.ts";
import type { ProjectVersion } from "../git/project-at.ts";
import type { Masker } from "../security/masker.ts";
import { diffNodeTypes } from "./diff-node-types.ts";
import { LiteralMasker } from "./mask-literals.ts";
import { type FlowPair, pairFlows } from "./pair-flows.ts";
import type { FlowReview, Review } from "./review.ts";
import { type FlowFindings, isReadable, reviewFlow } from "./review-flow.ts";
import { reviewSetting } from "./review-setting.ts";
import { Side } from "./side.ts";

type ComparedFlow = FlowPair & { diff: FlowDiff };

/** Compares two versions of a project. Nothing is read, written or run. */
export function reviewProject(older: ProjectVersion, newer: ProjectVersion, known: Masker): Review {
  const sides = { before: new Side(older), after: new Side(newer) };
  const types = diffNodeTypes(sides);
  const compared = pairFlows(sides).map(compareFlow);
  const edited = new Set(compared.filter(isEdited).flatMap(idsOf));

  const changesUnder = (id: string): FlowReview["uses"] => ({
    flows: sides.after.reachOf(id).filter((each) => edited.has(each)),
    nodeTypes: [...sides.after.typesUsedBy(id)].filter((type) => types.has(type)),
  });
  const isAffected = ({ type, data }: FlowNode) =>
    types.has(type) || (type === "subflow" && !isEmpty(changesUnder(String(data.flow))));

  const found = compared.flatMap((flow): FlowFindings[] => {
    const { id, before, after, diff } = flow;
    const changes = changesUnder(id);
    // Such as when another flow has taken its address, or has given it up.
    const isMendedOrBroken = Boolean(before?.plan) !== Boolean(after?.plan);
    if (isEmpty(changes) && !isMendedOrBroken) return [];

    const touched = new Set([...diff.nodes.added, ...diff.nodes.changed].map((node) => node.id));
    const affected = after?.flow?.nodes.filter((node) => !touched.has(node.id) && isAffected(node));
    const uses = { ...changes, flows: changes.flows.filter((each) => each !== id) };
    return [{ ...flow, uses, affected: affected?.map((node) => node.id) ?? [] }];
  });

  const masker = new LiteralMasker(known);
  return {
    flows: found.map((flow) => reviewFlow(flow, sides, masker)),
    nodeTypes: [...types].map(([type, { status, parts }]) => ({
      type: masker.text(type),
      status,
      settings: parts.map((part) => reviewSetting(part, masker)),
    })),
  };
}

/** A file that has stopped being a flow has not lost its nodes: they are not known. */
function compareFlow(pair: FlowPair): ComparedFlow {
  const diff = isReadable(pair) ? diffFlows(pair.before?.flow, pair.after?.flow) : diffFlows();
  return { ...pair, diff };
}

function isEdited({ before, after, diff }: ComparedFlow): boolean {
  if (!before || !after || before.id !== after.id) return true;
  if (!before.flow || !after.flow) return before.revision !== after.revision;
  return diff.details.length > 0 || !isEmpty(diff.nodes) || !isEmpty(diff.edges);
}

function idsOf({ before, after }: FlowPair): string[] {
  return [before, after].flatMap((loaded) => loaded?.id ?? []);
}

function isEmpty<Key extends string>(lists: Record<Key, readonly unknown[]>): boolean {
  return Object.values<readonly unknown[]>(lists).every((list) => list.length === 0);
}
