import { createHash, randomUUID } from "node:crypto";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

/** `id` is its address as the gateway writes it. */
export function makeWallet(privateKey = generatePrivateKey()) {
  const account = privateKeyToAccount(privateKey);
  return {
    account,
    address: account.address,
    id: account.address.toLowerCase(),
    /** The headers that sign one request. */
    async headersFor(method, url, body = "") {
      const { host, pathname, search } = new URL(url);
      const hash = createHash("sha256").update(body).digest("hex");
      const seconds = Math.floor(Date.now() / 1000);
      const parts = ["nextviz", host, method, pathname + search, hash, seconds, randomUUID()];
      const message = parts.join("|");
      return {
        "x-user-address": account.address,
        "x-signed-message": message,
        "x-signature": await account.signMessage({ message }),
      };
    },
  };
}
