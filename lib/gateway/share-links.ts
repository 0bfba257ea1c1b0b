import { randomUUID } from "node:crypto";
import { findFlow } from "../discovery/find-flow.ts";
import type { Project } from "../project/project.ts";
import { StateError } from "../project/state-error.ts";
import { hashToken, newToken } from "../security/tokens.ts";
import type { StoredLink } from "../store/accounts.ts";
import type { LinkGrant } from "../store/identity.ts";
import type { Store } from "../store/store.ts";
import { personOf } from "./engine-views.ts";
import type { NewShareLink, SharedFlow, ShareLink } from "./share-protocol.ts";

const MOST_LINKS = 50;
const MOST_REDEEMERS = 200;

export async function createLink(
  project: Project,
  wanted: Omit<StoredLink, "id" | "createdAt">,
): Promise<NewShareLink> {
  const { id: flowId } = await findFlow(project.registry, wanted.flowId);
  const store = await project.stores.get();
  const link = { ...wanted, flowId, id: randomUUID(), createdAt: Date.now() };
  const token = newToken("share_");
  if (!(await store.links.add(link, hashToken(token), MOST_LINKS))) {
    throw new StateError("CONFLICT", `A flow can have ${MOST_LINKS} links. Delete one first.`);
  }
  return { ...(await linkViewOf(store, link)), share_token: token };
}

export async function linkViewOf({ links }: Store, link: StoredLink): Promise<ShareLink> {
  return {
    id: link.id,
    preset_name: link.flowId,
    link_name: link.name,
    permission_level: link.level,
    created_at: new Date(link.createdAt).toISOString(),
    redeemed_by: (await links.redeemers(link.id)).map(personOf),
  };
}

/** What a link gives. Nothing while its flow is not there, or its maker is not among `owners`. */
export async function sharedFlowOf(
  { registry }: Project,
  { flowId, ownerId, level }: LinkGrant,
  owners: readonly string[],
): Promise<SharedFlow | undefined> {
  const loaded = owners.includes(ownerId) ? await registry.flow(flowId) : undefined;
  if (!loaded) return undefined;
  const workflow_name = loaded.flow?.name || flowId;
  return { preset_name: flowId, workflow_name, owner: ownerId, permission_level: level };
}

/** The user keeps what the link gives, for as long as it lasts. A second time changes nothing. */
export async function redeemLink({ links }: Store, linkId: string, userId: string): Promise<void> {
  if (await links.redeem(linkId, userId, MOST_REDEEMERS)) return;
  if ((await links.redeemers(linkId)).some(({ id }) => id === userId)) return;
  const message = `${MOST_REDEEMERS} users have redeemed this link. Ask its owner for a new one.`;
  throw new StateError("CONFLICT", message);
}
