import { FileError } from "../../../data/decode-file.ts";
import { isRecord, type JsonObject } from "../../../data/json.ts";
import type { ImportDestination, Imported } from "../conversion.ts";
import { Draft } from "../graph/draft.ts";
import type { DraftNode, Step } from "../graph/draft-node.ts";
import { Fields } from "../graph/fields.ts";
import { METHODS } from "../graph/http-settings.ts";
import { aiAgent, withoutSatellites } from "./ai-agent.ts";
import { httpRequest } from "./http-request.ts";
import { schedule } from "./schedule.ts";

export const OLDER_TYPES = new Map<string, (node: DraftNode, draft: Draft) => Step>([
  ["manualTrigger", () => ({ type: "onManual" })],
  ["chatTrigger", chat],
  ["onHTTP", webhook],
  ["scheduleTrigger", schedule],
  ["httpRequest", httpRequest],
  ["aiAgent", aiAgent],
  ["logData", () => ({ type: "logData" })],
]);

/** Converts `nextviz-flow.json`, with its active flow first, or the file of one flow. */
export function convertOlderNextViz(json: JsonObject, { flowId }: ImportDestination): Imported {
  if (!Array.isArray(json.flows)) return { flows: [draftOf(json, flowId).finish()] };
  if (!json.flows.every(isRecord)) throw new FileError('"flows" should be a list of objects.');
  const file = new Fields(json);
  file.skip("version", "flows");
  const activeId = file.text("activeFlowId");
  const drafts = (json.flows as JsonObject[])
    .map((flow) => draftOf(flow, flowId))
    .sort((a, b) => Number(b.id === activeId) - Number(a.id === activeId));
  if (!drafts[0]) throw new FileError('Its list of "flows" is empty.');
  drafts[0].gaps.push(...file.gaps());
  return { flows: drafts.map((draft) => draft.finish()) };
}

function draftOf(json: JsonObject, fallbackId: string): Draft {
  const draft = new Draft(new Fields(withoutSatellites(json)), fallbackId);
  for (const node of draft.nodes) {
    // Of several triggers only one fires, so they need no merge.
    const parents = node.incoming.filter(({ source }) => !source.step?.type.startsWith("on"));
    if (parents.length > 0) draft.mergeParents(node);
    node.data.skipIfOff("continueOnFail");
    if (node.data.flag("disabled")) node.options.active = false;
    node.step = OLDER_TYPES.get(node.foreignType)?.(node, draft);
    if (node.step?.type.startsWith("on") && node.incoming.length > 0) {
      node.gaps.push({ message: "An edge leads into this trigger. Lead it to the next node." });
    }
  }
  return draft;
}

function chat({ data, notes }: DraftNode): Step {
  if (!data.flag("chatPublic")) notes.push('Its chat is open to all. Set "auth" to close it.');
  const message = data.text("testMessage");
  return { type: "onChat", data: { sample: message && { message } } };
}

function webhook({ data }: DraftNode): Step {
  return {
    type: "onHTTP",
    data: { path: data.text("path"), method: data.choice("method", METHODS) },
  };
}
