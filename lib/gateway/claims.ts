// Pairing: the code goes by a person's eyes and the secret stays on the machine, so neither alone gives a token.
import { randomInt } from "node:crypto";
import { StateError } from "../project/state-error.ts";
import { hashToken, newToken } from "../security/tokens.ts";
import type { Named, StoredEngine } from "../store/accounts.ts";
import type { Store } from "../store/store.ts";
import type { ClaimOutcome, OpenedClaim } from "./engine-protocol.ts";
import { personOf } from "./engine-views.ts";
import { createEngine, resetToken } from "./engines.ts";

const LIFETIME_MS = 10 * 60_000;
const MOST_CLAIMS = 100;
/** No vowels to spell a word, and no digits to mistake for letters. Ten of them hold 43 bits. */
const CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

export async function openClaim({ claims }: Store, name: string): Promise<OpenedClaim> {
  const letter = () => CODE_LETTERS.charAt(randomInt(CODE_LETTERS.length));
  const half = () => Array.from({ length: 5 }, letter).join("");
  const [code, secret] = [`${half()}-${half()}`, newToken("claim_")];
  const expiresAt = Date.now() + LIFETIME_MS;
  const claim = { secretHash: hashToken(secret), codeHash: hashCode(code), name, expiresAt };
  if (!(await claims.open(claim, MOST_CLAIMS))) {
    throw new StateError("CONFLICT", "Too many pairings are under way. Try again in ten minutes.");
  }
  return { code, claim_secret: secret, expires_at: new Date(expiresAt).toISOString() };
}

/** For `engine`, or else a new one of the user's. Nothing, if the code is unknown, used or expired. */
export async function approveClaim(
  store: Store,
  user: Named,
  { code, name, engine: existing }: { code: string; name?: string; engine?: StoredEngine },
): Promise<StoredEngine | undefined> {
  const machine = await store.claims.nameOf(hashCode(code));
  if (machine === undefined) return undefined;
  const engine = existing ?? (await createEngine(store, user, name ?? machine)).engine;
  if (await store.claims.approve(hashCode(code), engine.id)) return engine;
  if (!existing) await store.engines.delete(engine.id);
  return undefined;
}

/** The token is made here, so that it is never stored. Nothing, if the claim is gone. */
export async function claimToken(store: Store, secret: string): Promise<ClaimOutcome | undefined> {
  const engineId = await store.claims.take(hashToken(secret));
  const engine = engineId && (await store.engines.find(engineId));
  if (!engine) {
    return (await store.claims.isOpen(hashToken(secret))) ? { status: "pending" } : undefined;
  }
  return {
    status: "approved",
    engine_id: engine.id,
    name: engine.name,
    owner: personOf({ id: engine.ownerId, username: engine.ownerName }),
    token: await resetToken(store, engine.id),
  };
}

/** However it was typed. */
function hashCode(code: string): string {
  return hashToken(code.toUpperCase().replace(/[\s\p{Pd}]/gu, ""));
}
