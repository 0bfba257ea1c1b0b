import * as z from "zod";
import { isRecord, type JsonObject } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import { flowIdFromName, isFlowId } from "../../flow/flow-id.ts";
import type { Call } from "../gateway/call.ts";
import { type FlowCall, forFlow, forOwner, type Routes, type UserCall } from "../gateway/guards.ts";
import { HttpError } from "../replies.ts";
import type { FlowWrite } from "./writes/write-flow.ts";

const asEditor = (intent: FlowWrite["intent"], flowIdOf?: typeof idInBody) =>
  forFlow("view-edit-run", (call: FlowCall) => write(call, intent, call.flowId), flowIdOf);

export const WRITE_ROUTES: Routes = {
  "/api/workflows": { POST: forOwner(async (call) => write(call, "create", await idInBody(call))) },
  "/api/workflows/:id/topology": { PUT: asEditor("replace") },
  "/api/workflow/save": { POST: asEditor("save", idInBody) },
  "/api/workflow/:id": { PATCH: asEditor("patch") },
};

async function write(call: UserCall, intent: FlowWrite["intent"], id: string): Promise<Response> {
  const writeFlow = writerOf(call);
  const ifMatch = call.request.headers.get("if-match");
  return writeFlow({ intent, id, ifMatch, body: await bodyOf(call), isOwner: call.caller.isOwner });
}

function writerOf({ site }: Call) {
  if (site.writeFlow) return site.writeFlow;
  throw new HttpError(
    403,
    "READ_ONLY",
    "Flows are read-only here. Change them on localhost, and deploy.",
  );
}

async function idInBody(call: UserCall): Promise<string> {
  // Production refuses whatever the body is.
  writerOf(call);
  const { id, name } = await bodyOf(call);
  if (typeof id === "string") return id;
  // A name that reads as a path is meant as an id, and is refused as one.
  const isId = (text: string) => isFlowId(text) || /\.\.[/\\]|^[/\\]/.test(text);
  const made =
    id === undefined && typeof name === "string" && (isId(name) ? name : flowIdFromName(name));
  if (made) return made;
  throw new FlowError(
    "INVALID_INPUT",
    'Give the flow an "id", or a "name" with a letter or a digit, as text.',
  );
}

async function bodyOf(call: Call): Promise<JsonObject> {
  const body = await call.json(z.unknown());
  if (isRecord(body)) return body as JsonObject;
  throw new FlowError("INVALID_INPUT", 'A flow is a JSON object with "nodes" and "edges".');
}
