import { randomBytes } from "node:crypto";
import * as z from "zod";
import { unauthorized } from "../auth/refusals.ts";
import { REPLAY_WINDOW_SECONDS } from "../auth/replay-window.ts";
import type { SignIn, SignInOffer } from "./auth-protocol.ts";
import type { Call } from "./call.ts";
import { ownOrigin, requireOwnPage } from "./own-origin.ts";
import { requireOwners } from "./owners.ts";

const SIGN_IN: z.ZodType<SignIn> = z.object({
  message: z.string().max(2000),
  signature: z.string(),
});

export async function offerSignIn(call: Call): Promise<SignInOffer> {
  await requireOwners(call.site);
  const nonce = randomBytes(16).toString("hex");
  const { sessions } = await call.project.stores.get();
  await sessions.offerNonce(nonce, Date.now() + REPLAY_WINDOW_SECONDS * 1000);
  return { nonce };
}

/** Gives the address that signed in, and uses up the nonce. */
export async function verifySignIn(call: Call): Promise<{ address: string; isHttps: boolean }> {
  await requireOwners(call.site);
  // Or another site could sign a visitor in here as someone else.
  requireOwnPage(call);
  const { message, signature } = await call.json(SIGN_IN);
  const { verifySiwe } = await import("../auth/verify-siwe.ts");
  const { nonce, ...signedIn } = await verifySiwe(message, signature, ownOrigin(call));
  const { sessions } = await call.project.stores.get();
  if (await sessions.spendNonce(nonce)) return signedIn;
  throw unauthorized("The nonce is used, expired or not from this site. Sign in again.");
}
