import { HttpError, jsonReply } from "../replies.ts";
import type { Profile } from "./auth-protocol.ts";
import type { Call, Caller } from "./call.ts";
import { forAnyone, forUser, type Routes } from "./guards.ts";
import { callerAt } from "./identify.ts";
import { endSession, startSession } from "./session.ts";
import { sharedFlows } from "./shared-flows.ts";
import { offerSignIn, verifySignIn } from "./sign-in.ts";

export const AUTH_ROUTES: Routes = {
  "/api/v1/system/health": { GET: forAnyone(async () => jsonReply({ status: "ok" }), "health") },
  "/api/v1/auth/nonce": {
    POST: forAnyone(async (call) => jsonReply(await offerSignIn(call)), "signIn"),
  },
  "/api/v1/auth/session": { POST: forAnyone(signIn, "signIn") },
  "/api/v1/auth/profile": {
    GET: forUser(async (call) => jsonReply(await profileOf(call, call.caller))),
  },
  "/api/v1/auth/logout": { POST: forUser(logOut) },
  "/api/v1/auth/register": { POST: forAnyone(pointToProfile, "signIn") },
  "/api/v1/auth/login": { POST: forAnyone(pointToProfile, "signIn") },
};

async function signIn(call: Call): Promise<Response> {
  const { address, isHttps } = await verifySignIn(call);
  const caller = await callerAt(call, address, "session");
  const cookie = await startSession(call, caller.id, isHttps);
  return jsonReply(await profileOf(call, caller), 200, { "set-cookie": cookie });
}

async function logOut(call: Call): Promise<Response> {
  return jsonReply({ status: "signed_out" }, 200, { "set-cookie": await endSession(call) });
}

async function pointToProfile(): Promise<never> {
  const message =
    "There are no passwords. A signed GET /api/v1/auth/profile registers and logs in.";
  throw new HttpError(410, "GONE", message);
}

async function profileOf(call: Call, caller: Caller): Promise<Profile> {
  const { id, username, isOwner } = caller;
  const identity = { id, address: id, username, email: null };
  if (isOwner) return { ...identity, tier: "owner", permissions: ["*"] };
  const shared = [...(await sharedFlows(call, caller))];
  const permissions = shared.map(([flowId, level]) => `flow:${flowId}:${level}` as const);
  return { ...identity, tier: "user", permissions };
}
