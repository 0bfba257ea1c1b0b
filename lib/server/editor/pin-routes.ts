import * as z from "zod";
import { type JsonObject, mapValues } from "../../data/json.ts";
import { parsePayload } from "../../data/parse-payload.ts";
import { FlowError } from "../../errors.ts";
import { readableFlow } from "../../project/flow-files.ts";
import { type Pin, readPins, writePin } from "../../project/pins.ts";
import type { Project } from "../../project/project.ts";
import { testDataMasker } from "../../project/test-data.ts";
import { type Carried, carriedValue, keyOf, nameOf } from "../../runtime/events.ts";
import { parseLines } from "../../runtime/journal.ts";
import type { Mock } from "../../runtime/trial.ts";
import { readJson } from "../read-json.ts";
import { jsonReply } from "../replies.ts";
import { asPinned } from "./pin-table.ts";
import type { Call, Routes } from "./route.ts";
import type { PinRequest } from "./trial-protocol.ts";

const pinRequest = z.object({
  nodeId: z.string(),
  runId: z.string().optional(),
  formerId: z.string().optional(),
  output: z.string().optional(),
  port: z.string().optional(),
}) satisfies z.ZodType<PinRequest>;

export const PIN_ROUTES: Routes = {
  "flows/:id/pins": {
    GET: async ({ project, id }) => jsonReply(await readPins(project, id)),
    PUT: async (call) => jsonReply(await pin(call)),
    DELETE: async ({ project, id, url }) =>
      jsonReply(await writePin(project, id, url.searchParams.get("node") ?? "")),
  },
};

async function pin({ project, request, id }: Call): Promise<Pin[]> {
  const { nodeId, runId, formerId, output: typed, port } = await readJson(request, pinRequest);
  if (formerId !== undefined) return carryPin(project, id, formerId, nodeId);
  const { flow } = await readableFlow(project, id);
  const node = flow.nodes.find((each) => each.id === nodeId);
  if (!node) throw new FlowError("INVALID_INPUT", `The flow "${id}" has no node "${nodeId}".`);

  const base =
    runId === undefined
      ? (await readPins(project, id)).find((old) => old.nodeId === nodeId && old.type === node.type)
      : await outcomeIn(project, runId, nodeId);
  const output = typed === undefined ? base?.output : parsePayload(typed, "The output");
  if (output === undefined) throw new FlowError("INVALID_INPUT", 'Give "runId" or "output".');

  const mask = await testDataMasker(project, flow);
  return writePin(project, id, nodeId, {
    nodeId,
    type: node.type,
    output: mask(output),
    port: port ?? base?.port,
    emitted: base?.emitted && mapValues(base.emitted, mask),
    sets: base?.sets,
  });
}

/** The file need not have the new id: the node may be renamed again before it is saved. */
async function carryPin(project: Project, flowId: string, formerId: string, nodeId: string) {
  const former = (await readPins(project, flowId)).find((each) => each.nodeId === formerId);
  return writePin(project, flowId, nodeId, former && { ...former, nodeId });
}

/** From the journal as it is shown, so that what the run masked stays masked. */
async function outcomeIn(project: Project, runId: string, nodeId: string): Promise<Mock> {
  const events = parseLines(await project.history.lines(runId));
  const end = events.findLast((each) => each.type === "node.succeeded" && nameOf(each) === nodeId);
  if (end?.type !== "node.succeeded") {
    throw new FlowError("INVALID_INPUT", `"${nodeId}" gave no output in run ${runId}.`);
  }
  const pinnedOf = (event: Carried) =>
    asPinned(project, { runId, events }, carriedValue(event, events));
  let emitted: JsonObject | undefined;
  for (const event of events) {
    if (event.type !== "node.emitted" || keyOf(event) !== keyOf(end)) continue;
    emitted = { ...emitted, [event.port]: await pinnedOf(event) };
  }
  return { output: await pinnedOf(end), port: end.port, emitted, sets: end.sets };
}
