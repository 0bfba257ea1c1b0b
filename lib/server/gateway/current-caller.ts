import type { Caller } from "./call.ts";
import type { UserCall } from "./guards.ts";
import { ownersOf } from "./owners.ts";
import { sessionUser } from "./session.ts";

/** For a reply that lasts: its caller as they stand by now, or nobody once they have signed out. */
export async function currentCaller(call: UserCall): Promise<Caller | undefined> {
  const { caller, site, request } = call;
  if (caller.via === "session" && (await sessionUser(call)) !== caller.id) return undefined;
  if (caller.via === "editor" && !(await site.isDeveloper?.(request.headers))) return undefined;
  return { ...caller, isOwner: (await ownersOf(site)).includes(caller.id) };
}
