import { createHash } from "node:crypto";
import { newKey } from "./keyring.ts";

/** A bearer token, shown once. The prefix tells a reader, and a secret scanner, what it opens. */
export function newToken(prefix: string): string {
  return `${prefix}${newKey()}`;
}

/** All that the store keeps of a token. 256 random bits need no salt and no slow hash. */
export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}
