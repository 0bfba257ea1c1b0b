import type { ShareLevel } from "../../security/share-level.ts";

/** `POST /api/v1/auth/nonce`. It is good for one sign-in, within five minutes. */
export interface SignInOffer {
  nonce: string;
}

/**
 * `POST /api/v1/auth/session`, which sets the session's cookie and answers with the `Profile`.
 * `message` is EIP-4361: its domain is the page's host, and its URI is on the page's origin.
 */
export interface SignIn {
  message: string;
  signature: string;
}

/** `GET /api/v1/auth/profile` */
export interface Profile {
  /** The same as `address`. */
  id: string;
  /** In lower case. */
  address: string;
  username: string;
  /** A wallet has none. */
  email: null;
  tier: "owner" | "user";
  /** `*` for an owner. For others, `flow:<id>:<level>` for each flow that is shared with them. */
  permissions: ("*" | `flow:${string}:${ShareLevel}`)[];
}
