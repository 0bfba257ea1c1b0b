import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import path from "node:path";
import { isSameSecret } from "../../security/is-same-secret.ts";
import { newKey, writeOnce } from "../../security/keyring.ts";
import { makeDataFolder } from "../../store/data-folder.ts";
import { forbidden } from "../auth/refusals.ts";
import { readCookie } from "../read-cookie.ts";
import { HttpError } from "../replies.ts";

// The editor can run code, so it must be out of reach of other sites and of other machines.

type RequestHeaders = Pick<Headers, "get">;

/** `nextviz start` sets it to the address that it bound the server to. */
export const BOUND_HOST_VARIABLE = "NEXTVIZ_BOUND_HOST";

const LOOPBACK = /^(localhost|.+\.localhost|(::ffff:)?127(\.\d{1,3}){3}|\[::1\]|::1)$/i;

function isLoopback(host: string | undefined): boolean {
  return LOOPBACK.test(host ?? "");
}

export function isBoundToLoopback(): boolean {
  return isLoopback(process.env[BOUND_HOST_VARIABLE]);
}

/** Throws 403 for another site's request, and 401 where the token is needed and missing. */
export async function requireEditorAccess(headers: RequestHeaders, dataFolder: string) {
  requireOwnOrigin(headers);
  if (await isUnlocked(headers, dataFolder)) return;
  throw new HttpError(401, "LOCKED", "Open the editor by the address that the terminal shows.");
}

export function hasEditorAccess(headers: RequestHeaders, dataFolder: string): Promise<boolean> {
  return requireEditorAccess(headers, dataFolder).then(
    () => true,
    () => false,
  );
}

/** A name that is not ours could be pointed at this machine by whoever owns it. */
export function requireOwnHost(headers: RequestHeaders): void {
  const name = hostnameOf(headers.get("host"));
  const allowed = process.env.NEXTVIZ_ALLOWED_HOSTS?.toLowerCase().split(/[\s,]+/) ?? [];
  const isAddress = isIP(name.replace(/^\[|\]$/g, "")) !== 0;
  if (isAddress || isLoopback(name) || (name !== "" && allowed.includes(name))) return;
  const advice = "Use localhost, or add the name to NEXTVIZ_ALLOWED_HOSTS.";
  throw forbidden(`The editor does not answer at "${name}". ${advice}`);
}

export function requireOwnOrigin(headers: RequestHeaders): void {
  requireOwnHost(headers);
  const origin = headers.get("origin");
  const isOtherOrigin = origin !== null && URL.parse(origin)?.host !== headers.get("host");
  const isOtherSite = /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? "");
  if (isOtherOrigin || isOtherSite) {
    throw forbidden("Only the editor's own page may send this request.");
  }
}

export async function isUnlocked(headers: RequestHeaders, dataFolder: string): Promise<boolean> {
  // A tunnel or a proxy brings other machines to a loopback port, and says so in these headers.
  const forwardedFor = headers.get("x-forwarded-for")?.split(/\s*,\s*/) ?? [];
  const hosts = [headers.get("host"), headers.get("x-forwarded-host") ?? "localhost"];
  const isLocal = [...hosts.map(hostnameOf), ...forwardedFor].every(isLoopback);
  if (isLocal && isBoundToLoopback()) return true;

  return isEditorToken(readCookie(headers, cookieName(dataFolder)) ?? "", dataFolder);
}

export async function isEditorToken(token: string, dataFolder: string): Promise<boolean> {
  return token !== "" && isSameSecret(token, await editorToken(dataFolder));
}

/** Kept in a file, so that it outlasts a restart and every process of the server agrees on it. */
export async function editorToken(dataFolder: string): Promise<string> {
  const file = path.join(/* turbopackIgnore: true */ dataFolder, "editor-token");
  const read = async () => (await readFile(file, "utf8")).trim();
  return read().catch(async () => {
    makeDataFolder(dataFolder);
    await writeOnce(file, newKey());
    return read();
  });
}

/** One for each project, since all ports of a host share their cookies. */
export function cookieName(dataFolder: string): string {
  return `nextviz-${createHash("sha256").update(dataFolder).digest("hex").slice(0, 8)}`;
}

function hostnameOf(host: string | null): string {
  return /^(\[[\da-f:.]+\]|[\w.-]+)(:\d+)?$/i.exec(host ?? "")?.[1]?.toLowerCase() ?? "";
}
