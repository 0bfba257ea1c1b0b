import type { EngineIdentity } from "../store/identity.ts";
import type { Store } from "../store/store.ts";

/**
 * An owner, or a user with whom an owner has shared a flow or an engine. Others' shares do not
 * count, or one sharee could let in keys without end.
 */
export async function isMember(
  { grants, engines }: Store,
  owners: readonly string[],
  userId: string,
): Promise<boolean> {
  if (owners.includes(userId)) return true;
  const held = [...(await grants.linksOf(userId)), ...(await engines.sharedWith(userId))];
  return held.some(({ ownerId }) => owners.includes(ownerId));
}

/** A member's engine, or one that is lent to an owner, whose work must not stop with a deleted link. */
export async function isWelcome(
  store: Store,
  owners: readonly string[],
  engine: EngineIdentity,
): Promise<boolean> {
  if (await isMember(store, owners, engine.ownerId)) return true;
  return (await store.engines.shares(engine.id)).some(({ id }) => owners.includes(id));
}
