import { BaseError } from "viem";
import { ownField } from "../../../lib/data/json.ts";

/** By the error codes of EIP-1193 and EIP-1474. */
const SENTENCES = new Map<unknown, string>([
  [4001, "The request was refused in the wallet. Try again and approve it: signing costs nothing."],
  [4100, "The wallet has not let this site use the account. Unlock it, and try again."],
  [4900, "The wallet is disconnected. Open it, and try again."],
  [-32002, "The wallet is already asking you something. Open it and answer, then try again."],
]);

/** Throws a sentence in place of a wallet's error, which is often a plain object. */
export function explainWalletFailure(thrown: unknown): never {
  const said = thrown instanceof BaseError ? thrown.details : ownField(thrown, "message");
  const detail = typeof said === "string" && said ? ` (${said.replace(/\.$/, "")})` : "";
  throw new Error(
    SENTENCES.get(ownField(thrown, "code")) ??
      `The wallet failed${detail}. Check that it is unlocked, and try again.`,
    { cause: thrown },
  );
}
