import { findFlow } from "../../discovery/find-flow.ts";
import { type Chat, chatOf } from "../chat/chat.ts";
import { converse, listTurns } from "../chat/converse.ts";
import { RequestBody } from "../read-body.ts";
import { runnablePlan } from "../runnable-plan.ts";
import type { Call, Routes } from "./route.ts";

/** A chat as its own address serves it, less its `auth` and `rateLimit`. */
export const CHAT_ROUTES: Routes = {
  "flows/:id/chat": {
    GET: async (call) => listTurns(call.request, await chatIn(call)),
    POST: async (call) => converse(call.request, new RequestBody(call.request), await chatIn(call)),
  },
};

async function chatIn({ project, url, id: flowId }: Call): Promise<Chat> {
  const plan = runnablePlan(await findFlow(project.registry, flowId));
  return chatOf({ project, isDevelopment: true }, plan, url.searchParams.get("trigger") ?? "");
}
