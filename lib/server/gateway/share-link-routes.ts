import * as z from "zod";
import { findFlow } from "../../discovery/find-flow.ts";
import { createLink, linkViewOf, redeemLink, sharedFlowOf } from "../../gateway/share-links.ts";
import type { ResolvedShare, SharedFlow } from "../../gateway/share-protocol.ts";
import { reaches, SHARE_LEVELS } from "../../security/share-level.ts";
import { hashToken } from "../../security/tokens.ts";
import { jsonReply, notFound } from "../replies.ts";
import type { Call } from "./call.ts";
import { forAnyone, forOwner, forUser, type Routes, type UserCall } from "./guards.ts";
import { nameSchema } from "./own-engine.ts";
import { ownersOf } from "./owners.ts";

const linkFields = z.object({
  permission_level: z.enum(SHARE_LEVELS),
  link_name: nameSchema.optional(),
});
const redeeming = z.object({ share_token: z.string() });

export const SHARE_LINK_ROUTES: Routes = {
  "/api/v1/workflows/:flow/shares": { GET: forOwner(list), POST: forOwner(create) },
  "/api/v1/workflow-shares/:id": { PUT: forOwner(update), DELETE: forOwner(remove) },
  "/api/v1/workflow-shares/resolve/:token": { GET: forAnyone(resolve) },
  "/api/v1/workflow-shares/redeem": { POST: forUser(redeem) },
  "/api/v1/user/shared-workflows": { GET: forUser(listRedeemed) },
};

/** The links that a file left when it was deleted by hand are listed, so that they can be deleted. */
async function list({ project, param }: UserCall): Promise<Response> {
  const store = await project.stores.get();
  const links = await store.links.ofFlow(param("flow"));
  if (links.length === 0) await findFlow(project.registry, param("flow"));
  return jsonReply(await Promise.all(links.map((link) => linkViewOf(store, link))));
}

async function create({ project, caller, param, json }: UserCall): Promise<Response> {
  const { permission_level: level, link_name: name = "Link" } = await json(linkFields);
  const wanted = { flowId: param("flow"), ownerId: caller.id, level, name };
  return jsonReply(await createLink(project, wanted), 201);
}

async function update(call: UserCall): Promise<Response> {
  const { store, link } = await namedLink(call);
  const { permission_level: level, link_name: name = link.name } = await call.json(linkFields);
  await store.links.update(link.id, { level, name });
  return jsonReply(await linkViewOf(store, { ...link, level, name }));
}

async function remove(call: UserCall): Promise<Response> {
  const { store, link } = await namedLink(call);
  await store.links.delete(link.id);
  return jsonReply({ status: "deleted" });
}

async function resolve(call: Call): Promise<Response> {
  const { shared } = await liveLink(call, call.param("token"));
  const { workflow_name, owner, permission_level } = shared;
  return jsonReply({ workflow_name, owner, permission_level } satisfies ResolvedShare);
}

async function redeem(call: UserCall): Promise<Response> {
  const { store, link, shared } = await liveLink(call, (await call.json(redeeming)).share_token);
  if (!call.caller.isOwner) await redeemLink(store, link.id, call.caller.id);
  return jsonReply(shared);
}

/** Each flow once, at the best level that the caller has on it. */
async function listRedeemed({ site, project, caller }: UserCall): Promise<Response> {
  const owners = await ownersOf(site);
  const best = new Map<string, SharedFlow>();
  for (const link of await (await project.stores.get()).grants.linksOf(caller.id)) {
    const shared = await sharedFlowOf(project, link, owners);
    const held = best.get(link.flowId)?.permission_level ?? "view";
    if (shared && reaches(link.level, held)) best.set(link.flowId, shared);
  }
  return jsonReply([...best.values()]);
}

async function namedLink({ project, param }: Call) {
  const store = await project.stores.get();
  const link = await store.links.find(param("id"));
  if (!link) throw notFound("No share link has this id. It may have been deleted.");
  return { store, link };
}

/** One answer for every kind of dead link, so that it tells nothing of flows. */
async function liveLink({ site, project }: Call, token: string) {
  const store = await project.stores.get();
  const link = await store.links.withToken(hashToken(token));
  const shared = link && (await sharedFlowOf(project, link, await ownersOf(site)));
  if (!link || !shared) throw notFound("This link does not work. Ask its owner for a new one.");
  return { store, link, shared };
}
