import { randomUUID } from "node:crypto";
import { FlowError } from "../errors.ts";
import { StateError } from "../project/state-error.ts";
import { hashToken, newToken } from "../security/tokens.ts";
import type { Named, StoredEngine } from "../store/accounts.ts";
import type { Store } from "../store/store.ts";
import type { EngineShare } from "./engine-protocol.ts";
import { personOf } from "./engine-views.ts";

const TOKEN_PREFIX = "dev_engine_";
const MOST_ENGINES = 25;
const MOST_SHARES = 50;
const ADDRESS = /^0x[\da-f]{40}$/i;

export async function createEngine({ engines }: Store, owner: Named, name: string) {
  const [id, token] = [randomUUID(), newToken(TOKEN_PREFIX)];
  await engines.add({ id, name, ownerId: owner.id, tokenHash: hashToken(token) }, MOST_ENGINES);
  const engine = await engines.find(id);
  if (engine) return { engine, token };
  throw new StateError("CONFLICT", `A user can have ${MOST_ENGINES} engines. Delete one first.`);
}

/** The old token stops working at once. */
export async function resetToken({ engines }: Store, engineId: string): Promise<string> {
  const token = newToken(TOKEN_PREFIX);
  await engines.setToken(engineId, hashToken(token));
  return token;
}

export async function sharesOf({ engines }: Store, engineId: string): Promise<EngineShare[]> {
  const shares = await engines.shares(engineId);
  return shares.map((each) => ({
    ...personOf(each),
    shared_at: new Date(each.sharedAt).toISOString(),
  }));
}

/** An address need not have signed in yet. Nothing, for a username that nobody has. */
export async function shareEngine(
  store: Store,
  engine: StoredEngine,
  identifier: string,
): Promise<EngineShare | undefined> {
  const user = (await store.users.find(identifier)) ?? (await registered(store, identifier));
  if (!user) return undefined;
  if (user.id === engine.ownerId) {
    throw new FlowError("INVALID_INPUT", "The engine is yours already. Name someone else.");
  }
  await store.engines.share(engine.id, user.id, MOST_SHARES);
  const share = (await sharesOf(store, engine.id)).find(({ user_id }) => user_id === user.id);
  if (share) return share;
  throw new StateError("CONFLICT", `An engine can have ${MOST_SHARES} shares. Revoke one first.`);
}

async function registered({ users }: Store, identifier: string): Promise<Named | undefined> {
  if (ADDRESS.test(identifier)) return users.register(identifier);
  if (!/^0x/i.test(identifier)) return undefined;
  // It is not repeated, since a likely mistake is to paste a private key.
  throw new FlowError("INVALID_INPUT", "An address is 0x and 40 hex digits.");
}
