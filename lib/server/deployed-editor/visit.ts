import type { Viewer, Visit } from "../editor/viewer-protocol.ts";
import type { Call, Caller } from "../gateway/call.ts";
import { ownersOf } from "../gateway/owners.ts";
import { sharedFlows } from "../gateway/shared-flows.ts";
import { jsonReply } from "../replies.ts";

export async function readVisit(call: Call & { caller?: Caller }): Promise<Response> {
  const hasOwner = (await ownersOf(call.site)).length > 0;
  const viewer = call.caller && (await viewerOf(call, call.caller));
  return jsonReply({ hasOwner, viewer } satisfies Visit);
}

async function viewerOf(call: Call, caller: Caller): Promise<Viewer> {
  const { id: address, isOwner } = caller;
  if (isOwner) return { address, isOwner, shares: [], hasEngines: true };
  const shares = [...(await sharedFlows(call, caller))].map(([flowId, level]) => ({
    flowId,
    level,
  }));
  const { engines } = await call.project.stores.get();
  const usable = [...(await engines.ownedBy(address)), ...(await engines.sharedWith(address))];
  return { address, isOwner, shares, hasEngines: usable.length > 0 };
}
