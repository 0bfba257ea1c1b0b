import { numberFromEnv } from "../../data/env-settings.ts";
import { hashToken, newToken } from "../../security/tokens.ts";
import { readCookie } from "../read-cookie.ts";
import type { Call } from "./call.ts";

/** Gives the `Set-Cookie` header. A session that the browser had before ends. */
export async function startSession(call: Call, userId: string, isHttps: boolean): Promise<string> {
  await endSession(call);
  const token = newToken("session_");
  const seconds = numberFromEnv("NEXTVIZ_SESSION_HOURS", 24) * 3600;
  const { sessions } = await call.project.stores.get();
  await sessions.start(hashToken(token), userId, Date.now() + seconds * 1000);
  return `${cookie(call, token, seconds)}${isHttps ? "; Secure" : ""}`;
}

/** The id of the user whose live session the request carries. */
export async function sessionUser(call: Call): Promise<string | undefined> {
  const token = readCookie(call.request.headers, cookieName(call));
  if (!token) return undefined;
  return (await call.project.stores.get()).sessions.userOf(hashToken(token));
}

/** Gives the `Set-Cookie` header that clears it. */
export async function endSession(call: Call): Promise<string> {
  const token = readCookie(call.request.headers, cookieName(call));
  if (token) await (await call.project.stores.get()).sessions.end(hashToken(token));
  return cookie(call, "", 0);
}

function cookie(call: Call, value: string, seconds: number): string {
  const path = `${call.site.basePath ?? ""}/api`;
  return `${cookieName(call)}=${value}; Path=${path}; Max-Age=${seconds}; HttpOnly; SameSite=Strict`;
}

/** One for each port, since all ports of a host share their cookies. */
function cookieName({ client }: Call): string {
  const [, port] = /:(\d+)$/.exec(client.host) ?? [];
  return port ? `nextviz-session-${port}` : "nextviz-session";
}
