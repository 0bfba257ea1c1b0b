export { createSiweMessage } from "viem/siwe";
export { watchWallets } from "../sign-in/wallet/browser-wallets.ts";
export { makeKey, readKey, signerOfKey } from "../sign-in/wallet/local-key.ts";
