import { createSiweMessage } from "viem/siwe";
import { nobody, ORIGIN, withHeaders } from "./site.ts";

/** The body that signs a wallet in, with a fresh nonce. */
export async function signInBody(site, { account, address }, changes = {}) {
  const { nonce } = await site.json(nobody, "POST", "/api/v1/auth/nonce");
  const fields = { address, chainId: 1, domain: "app.test", uri: ORIGIN, version: "1", nonce };
  const message = createSiweMessage({ ...fields, ...changes });
  return { message, signature: await account.signMessage({ message }) };
}

/** A sender that has a session's cookie. */
export async function signIn(site, wallet) {
  const body = await signInBody(site, wallet);
  const { headers } = await site.send(nobody, "POST", "/api/v1/auth/session", body);
  return withHeaders({ cookie: headers.get("set-cookie").split(";")[0] });
}
