// A file of its own, so that viem is loaded only when someone signs in.
import { parseSiweMessage } from "viem/siwe";
import { HttpError } from "../replies.ts";
import { isSignedBy } from "./is-signed-by.ts";
import { unauthorized } from "./refusals.ts";
import { REPLAY_WINDOW_SECONDS } from "./replay-window.ts";

type Fields = ReturnType<typeof parseSiweMessage>;

interface SiteOrigin {
  host: string;
  isHttps: boolean;
}

/** Checks all of a Sign-In with Ethereum message (EIP-4361) but its nonce. No chain is asked. */
export async function verifySiwe(message: string, signature: string, site: SiteOrigin) {
  const fields = parseSiweMessage(message);
  const { nonce, version } = fields;
  const address = fields.address?.toLowerCase();
  if (!address || !nonce || version !== "1") {
    const fault = "The message is not a Sign-In with Ethereum message (EIP-4361) of version 1.";
    throw new HttpError(400, "INVALID_INPUT", fault);
  }
  const { protocol } = requireOwnUri(fields, site);
  requireCurrent(fields);
  if (!(await isSignedBy(address, message, signature))) {
    throw unauthorized("The signature is not that address's. Contract wallets are not supported.");
  }
  // The page knows its own scheme, even behind a proxy that the server does not know of.
  return { address, nonce, isHttps: protocol === "https:" };
}

function requireOwnUri({ domain, scheme, uri = "" }: Fields, { host, isHttps }: SiteOrigin): URL {
  const url = URL.parse(uri);
  if (domain !== host || url?.host !== host) {
    throw unauthorized(`The message's domain and URI should be this site's, ${host}.`);
  }
  const protocols = isHttps ? ["https:"] : ["https:", "http:"];
  if (!protocols.includes(url.protocol) || (scheme && `${scheme}:` !== url.protocol)) {
    throw unauthorized(`The message's scheme and URI should start with ${protocols.join(" or ")}`);
  }
  return url;
}

/** Each comparison is false for a time that cannot be read. */
function requireCurrent({ issuedAt, notBefore, expirationTime }: Fields): void {
  const now = Date.now();
  const isCurrent =
    Math.abs(now - Number(issuedAt)) <= REPLAY_WINDOW_SECONDS * 1000 &&
    Number(notBefore ?? now) <= now &&
    Number(expirationTime ?? Infinity) > now;
  if (isCurrent) return;
  throw unauthorized("The message is expired or not yet valid. Check this device's clock.");
}
