export type WalletCode = typeof import("../assets/wallet.ts");

/** The build turns this into the host app's `process.env.NODE_ENV`. The editor's own is fixed. */
declare const HOST_NODE_ENV: string;

/**
 * The host app's bundler makes wagmi and viem a static chunk, which needs no route and no session.
 * In development it drops the branch, and so does not even compile them.
 */
export function loadWalletCode(): Promise<WalletCode> {
  return HOST_NODE_ENV === "development"
    ? Promise.reject(new Error("In development there is no signing in."))
    : import("../assets/wallet.ts");
}
