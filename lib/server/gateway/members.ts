import { forbidden, type UserCall } from "./guards.ts";
import { ownersOf } from "./owners.ts";

/**
 * Lets through an owner, and a user with whom an owner has shared a flow or an engine. Others' shares
 * do not count, or one sharee could let in keys without end.
 */
export async function requireMember({ site, project, caller }: UserCall): Promise<void> {
  if (caller.isOwner) return;
  const { grants, engines } = await project.stores.get();
  const held = [...(await grants.linksOf(caller.id)), ...(await engines.sharedWith(caller.id))];
  const owners = await ownersOf(site);
  if (held.some(({ ownerId }) => owners.includes(ownerId))) return;
  throw forbidden("An owner of this site has to share a flow or an engine with you first.");
}
