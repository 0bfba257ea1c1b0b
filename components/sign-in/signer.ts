/** An account that can sign: a browser wallet's, or that of a key in this browser. */
export interface Signer {
  address: `0x${string}`;
  chainId: number;
  sign(message: string): Promise<string>;
}

/** A wallet that is installed in the browser. */
export interface BrowserWallet {
  id: string;
  name: string;
  /** A `data:` address. */
  icon?: string;
  connect(): Promise<Signer>;
}

/** The newest try at signing in. Its `source` is a wallet's id, or `KEY_SOURCE`. */
export interface Attempt {
  busyWith?: string;
  failure?: { source: string; message: string };
  start(source: string, getSigner: () => Promise<Signer>): Promise<void>;
}

export const KEY_SOURCE = "key";
