import { createHash } from "node:crypto";
import { parse } from "node:querystring";
import { NoStoreError, type StoreKeeper } from "../../store/store-keeper.ts";
import type { RequestBody } from "../read-body.ts";
import { guardFailure, requireHeader, unauthorized } from "./refusals.ts";
import { REPLAY_WINDOW_SECONDS, requireRecent } from "./replay-window.ts";

const FORM = "nextviz|<host>|<METHOD>|<path and query>|<body's SHA-256>|<unix seconds>|<nonce>";
/** Read from the end, since a query may hold a `|`. */
const MESSAGE = /^(nextviz\|.*)\|([0-9a-f]{64})\|(\d+)\|([^|]{1,128})$/;

export interface Incoming {
  request: Request;
  url: URL;
  body: RequestBody;
  /** The host that the caller asked for, where that is not what the `Host` header says. */
  host?: string;
  /** What Next.js may have taken off the front of `url`'s path. It may be signed or left out. */
  basePath?: string;
}

/**
 * Gives the address that signed this very request, and uses up its nonce. Throws 401 for a request
 * that is not from one of `allowed`, or is altered, stale or repeated.
 */
export async function verifySignedRequest(
  { request: { headers, method }, url, body, ...incoming }: Incoming,
  allowed: readonly string[] | "anyone",
  stores: StoreKeeper,
): Promise<string> {
  const address = requireHeader(headers, "x-user-address").toLowerCase();
  const signature = requireHeader(headers, "x-signature");
  const message = requireHeader(headers, "x-signed-message");
  const [, target = "", bodyHash, seconds, nonce] = MESSAGE.exec(message) ?? [];
  if (!seconds) throw unauthorized(`The signed message should be ${FORM}.`);

  // Next.js puts its own address in the URL, whatever the caller asked for.
  const host = incoming.host ?? headers.get("host") ?? url.host;
  const under = (base = "") => `nextviz|${host}|${method}|${base}${url.pathname}${url.search}`;
  if (![under(), under(incoming.basePath)].map(meaningOf).includes(meaningOf(target))) {
    throw unauthorized(`The signed message should start with ${under()}.`);
  }

  // The signature comes first, so that a stranger cannot find out which addresses are allowed.
  const { isSignedBy } = await import("./is-signed-by.ts");
  const isAllowed = allowed === "anyone" || allowed.includes(address);
  if (!(await isSignedBy(address, message, signature)) || !isAllowed) {
    throw unauthorized("The request is not signed by an address that is allowed.");
  }
  if (!(await body.inEitherForm((bytes) => sha256(bytes) === bodyHash))) {
    throw unauthorized("The body is not the one that was signed.");
  }
  // After the body, or a slow sender could hold a copy back until its nonce had been forgotten.
  requireRecent(seconds);
  await useNonce(stores, `${address} ${nonce}`, Number(seconds));
  return address;
}

/** Next.js parses a query and writes it anew, with other escapes, before a handler sees it. */
function meaningOf(target: string): string {
  const [upToQuery, ...query] = target.split("?");
  return JSON.stringify([upToQuery, parse(query.join("?"), "&", "=", { maxKeys: 0 })]);
}

async function useNonce(stores: StoreKeeper, id: string, signedAt: number): Promise<void> {
  const store = await stores.get().catch((thrown) => {
    if (!(thrown instanceof NoStoreError)) throw thrown;
    throw guardFailure(`Signed requests need a store for their nonces: ${thrown.reason}.`);
  });
  // A second window allows for the wait for the store, and for processes whose clocks differ.
  const expiresAt = (signedAt + 2 * REPLAY_WINDOW_SECONDS) * 1000;
  if (!(await store.claimNonce(id, expiresAt))) throw unauthorized("The nonce has been used.");
}

function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}
