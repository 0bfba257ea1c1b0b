import type { ShareLevel } from "../security/share-level.ts";

export interface User {
  /** Their address, in lower case. */
  id: string;
  username: string;
  createdAt: number;
  /** To the nearest day. */
  seenAt: number;
}

export interface Users {
  /** By address or username, in any case. */
  find(identifier: string): Promise<User | undefined>;
  /** Adds the address if it is new, and notes that it was seen. */
  register(address: string): Promise<User>;
  /** Of the users who hold nothing and are not `spared`, forgets all but the latest `most`. */
  prune(most: number, spared: readonly string[]): Promise<void>;
}

export interface Sessions {
  offerNonce(nonce: string, expiresAt: number): Promise<void>;
  /** True once, in any process, for a nonce that was offered and has not expired. */
  spendNonce(nonce: string): Promise<boolean>;
  /** Ends the user's oldest session, if they have too many. */
  start(tokenHash: string, userId: string, expiresAt: number): Promise<void>;
  /** The id of the user of a session that has not ended. */
  userOf(tokenHash: string): Promise<string | undefined>;
  end(tokenHash: string): Promise<void>;
}

export interface EngineIdentity {
  id: string;
  name: string;
  ownerId: string;
  /** Changes when its token is reset. */
  tokenHash: string;
}

export interface LinkGrant {
  flowId: string;
  level: ShareLevel;
  /** Who made the link. */
  ownerId: string;
}

/** What the guards read, at each request, to tell what a token or a user is good for. */
export interface Grants {
  engineOf(tokenHash: string): Promise<EngineIdentity | undefined>;
  /** The links that the user has redeemed, and the one with this token. */
  linksOf(userId: string, tokenHash?: string): Promise<LinkGrant[]>;
  /** Lets a sharee see a run, which must be in the store. */
  noteStarter(runId: string, userId: string): Promise<void>;
  isStarter(runId: string, userId: string): Promise<boolean>;
}
