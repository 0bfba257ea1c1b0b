import { linkAll } from "../../../discovery/link-subflows.ts";
import { loadFlow } from "../../../discovery/load-flow.ts";
import type { LoadedFlow } from "../../../discovery/registry-interface.ts";
import type { Flow } from "../../../flow/flow.ts";
import { withId } from "../../../flow/flow-references.ts";
import { formatProblem } from "../../../flow/problem.ts";
import { writeFlow } from "../../../flow/write-flow.ts";
import { type FileAt, type FileChange, fileHistory } from "../../../git/file-history.ts";
import type { Project } from "../../../project/project.ts";
import { viewOf } from "../../flow-views.ts";
import { notFound } from "../../replies.ts";
import { reviewDraft } from "../draft-review.ts";
import type { Against, Side, VersionComparison } from "../version-protocol.ts";
import { type FlowHistory, findHistory, readChange } from "./flow-history.ts";
import { maskingFor } from "./masking.ts";

/** With no `hash`, the version is the file as it is now. */
export async function compareVersion(
  project: Project,
  id: string,
  hash: string | undefined,
  against: Against,
): Promise<VersionComparison> {
  const history = await findHistory(project, id);
  const { current, start, isUncommitted } = history;
  const change = hash === undefined ? undefined : await findChange(history, hash);
  const version = change ? await readChange(history, change) : sideOf(current);
  const base =
    against === "now" ? sideOf(current) : await latestAt(history, change ? change.origin : start);

  const { flow } = version;
  const mask = await maskingFor(project, flow);
  // Masked last, so that a secret which gave way to another still counts as a change.
  return mask({
    against,
    version,
    base,
    goneTypes: [],
    ...(flow && (await judge(project, flow, base))),
    isMasked: JSON.stringify(mask(version).flow) !== JSON.stringify(flow),
    file: { revision: current.revision, isUncommitted, isReadable: current.flow !== undefined },
  });
}

async function findChange({ repository, start }: FlowHistory, hash: string): Promise<FileChange> {
  for await (const change of fileHistory(repository, start)) {
    if (change.commit.hash === hash) return change;
  }
  throw notFound(`The commit ${hash.slice(0, 7)} is not in this flow's history on this branch.`);
}

async function latestAt(history: FlowHistory, at: FileAt | undefined): Promise<Side | undefined> {
  const change = at && (await fileHistory(history.repository, at).next()).value;
  const side = change && (await readChange(history, change));
  return side?.isDeleted ? undefined : side;
}

function sideOf({ id, flow, problems }: LoadedFlow): Side {
  return flow ? { flow: withId(flow, id) } : { fault: problems.map(formatProblem).join("\n") };
}

async function judge(project: Project, flow: Flow, base: Side | undefined) {
  const nodes = await project.registry.nodes();
  const others = (await project.registry.flows()).filter(({ id }) => id !== flow.id);
  const load = (each: Flow) => loadFlow(each.id, writeFlow(each), nodes);
  const after = linkAll([load(flow), ...others]);
  const before = base?.flow ? linkAll([load(base.flow), ...others]) : others;
  const types = new Set(flow.nodes.map(({ type }) => type));
  const isComparable = base?.fault === undefined || base.commit === undefined;
  return {
    view: after[0] && viewOf(after[0], after),
    review: isComparable ? await reviewDraft(project, flow, before) : undefined,
    goneTypes: [...types].filter(
      (type) => !nodes.definitions.has(type) && !nodes.uninstalled.has(type),
    ),
  };
}
