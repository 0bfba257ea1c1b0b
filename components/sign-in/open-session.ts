import type { Visit } from "../../lib/server/editor/viewer-protocol.ts";
import type { SignIn, SignInOffer } from "../../lib/server/gateway/auth-protocol.ts";
import type { Http } from "../api/http.ts";
import { RefusedError, reasonOf } from "../api/refused-error.ts";
import type { WalletCode } from "./load-wallet-code.ts";
import type { Signer } from "./signer.ts";

/** Has a Sign-In with Ethereum message signed, for which the server sets a session's cookie. */
export async function openSession(http: Http, code: WalletCode, signer: Signer): Promise<void> {
  const { nonce } = await http.post<SignInOffer>(http.gateway("auth", "nonce"), {});
  const message = code.createSiweMessage({
    version: "1",
    domain: location.host,
    uri: location.origin + location.pathname,
    address: signer.address,
    chainId: signer.chainId,
    statement: "Sign in to NextViz.",
    nonce,
  });
  const signIn: SignIn = { message, signature: await signer.sign(message) };
  await http.post(http.gateway("auth", "session"), signIn);

  // A browser drops a cookie without a word, and the page would only show the sign-in again.
  const { viewer } = await http.get<Visit>(http.route("visit"));
  if (!viewer) {
    throw new Error(
      "You signed, but the session's cookie did not come back. Allow cookies for this site, and try again.",
    );
  }
}

export function explainSignInFailure(thrown: unknown): string {
  if (thrown instanceof RefusedError && thrown.code === "RATE_LIMITED") {
    return "There have been too many sign-ins. Wait a minute, and try again.";
  }
  if (thrown instanceof Error && thrown.name === "SiweInvalidMessageFieldError") {
    return `A sign-in message cannot name “${location.host}”. Open the app by its full domain name or its IP address.`;
  }
  return thrown instanceof TypeError ? `${reasonOf(thrown)} Try again.` : reasonOf(thrown);
}
