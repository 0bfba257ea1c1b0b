import type { Json, JsonObject } from "../../../data/json.ts";
import type { LoadedFlow } from "../../../discovery/registry-interface.ts";
import { FlowError } from "../../../errors.ts";
import { FLOW_VERSION } from "../../../flow/flow.ts";
import { gapsOf } from "../../../flow/gaps.ts";
import { inFile } from "../../../flow/problem.ts";
import { starterFlow } from "../../../flow/starter-flow.ts";
import { createFlowFile, requireFlowId, saveFlowFile } from "../../../project/flow-files.ts";
import type { Project } from "../../../project/project.ts";
import { StateError } from "../../../project/state-error.ts";
import { reviewDraft } from "../../editor/draft-review.ts";
import { summaryOf } from "../../flow-views.ts";
import { HttpError, jsonReply } from "../../replies.ts";
import { etagOf, requireFlow, requireReadable } from "../flow-lookup.ts";
import { readSentFlow, type SentFlow } from "./sent-flow.ts";
import { refuseWidening } from "./sharee-limits.ts";

export interface FlowWrite {
  /** `save` creates or replaces. */
  intent: "create" | "replace" | "save" | "patch";
  id: string;
  body: JsonObject;
  ifMatch: string | null;
  isOwner: boolean;
}

const REVISION = /^[\da-f]{32}$/;

/** Writes a flow's file for a caller who may, or changes nothing. */
export async function writeSentFlow(project: Project, write: FlowWrite): Promise<Response> {
  const { intent, id, isOwner } = write;
  requireFlowId(id);
  const { sent, revision } = takeApart(write);
  const mustExist = intent === "replace" || intent === "patch" || !isOwner;
  const current = mustExist ? await requireFlow(project, id) : await project.registry.flow(id);
  refuseIfStale(current, write.ifMatch, revision);
  const saved = current && intent !== "create" ? requireReadable(current) : undefined;

  // With its version it is a whole file, and what it leaves out is meant to go.
  const isWhole = intent !== "patch" && sent.version === FLOW_VERSION;
  const starter = sent.nodes === undefined ? starterFlow({ id }) : undefined;
  const base = isWhole ? undefined : (saved?.flow ?? starter);
  const read = await readSentFlow(project, { id, sent, base, saved: saved?.flow });
  if (saved && !isOwner) await refuseWidening(project, saved, read.flow);

  const { problems } = await reviewDraft(project, read.flow);
  if (saved) await saveFlowFile(project, read.flow, saved.revision);
  else await createFlowFile(project, read.flow);

  const written = await requireFlow(project, id);
  const reply = {
    ...summaryOf(written, await project.registry.flows()),
    problems: problems.filter(({ isGap }) => !isGap),
    ...remarksOn(read, written.file),
  };
  return jsonReply(reply, saved ? 200 : 201, { etag: etagOf(written) });
}

/** A flow may have a `revision` of its own, which is no hash of ours. */
function takeApart({ intent, id, body }: FlowWrite): { sent: JsonObject; revision?: Json } {
  const refuse = (message: string) => new FlowError("INVALID_INPUT", message);
  if (body.id !== undefined && body.id !== id) {
    throw refuse(`The body's "id" should be "${id}". To rename a flow, use the editor.`);
  }
  if ((intent === "replace" || intent === "save") && !Array.isArray(body.nodes)) {
    throw refuse('A flow is a JSON object with "nodes" and "edges".');
  }
  const { revision, ...sent } = body;
  return typeof revision === "string" && REVISION.test(revision)
    ? { sent, revision }
    : { sent: body };
}

function refuseIfStale(current: LoadedFlow | undefined, ifMatch: string | null, revision?: Json) {
  const message = "The flow has changed since it was read. Get it again, and repeat the change.";
  if (revision !== undefined && revision !== current?.revision)
    throw new StateError("CONFLICT", message);
  if (ifMatch === null) return;
  const tags: string[] = ifMatch.match(/[\da-f]{32}|\*/g) ?? [];
  const isMatched = current && (tags.includes("*") || tags.includes(current.revision));
  if (!isMatched) throw new HttpError(412, "CONFLICT", message);
}

function remarksOn({ flow, format, notes }: SentFlow, file: string) {
  const gaps = gapsOf(flow).map(({ nodeId, message }) => ({ nodeId, message }));
  const warnings = notes.map(({ nodeId, message }) => ({
    nodeId,
    message,
    severity: "warning" as const,
  }));
  return { format, gaps: inFile(file, gaps), notes: inFile(file, warnings) };
}
