import type { Json } from "../data/json.ts";
import type { ShareLevel } from "../security/share-level.ts";
import type { User } from "./identity.ts";

export type Named = Pick<User, "id" | "username">;

export interface StoredEngine {
  id: string;
  name: string;
  ownerId: string;
  ownerName: string;
  createdAt: number;
  /** When it last dialled in with its present token. */
  seenAt: number | null;
  /** When the last of its sessions lapses, if it has one. */
  onlineUntil: number | null;
}

/** Remote engines, and who they are shared with. Lists are oldest first. */
export interface Engines {
  find(id: string): Promise<StoredEngine | undefined>;
  ownedBy(userId: string): Promise<StoredEngine[]>;
  sharedWith(userId: string): Promise<StoredEngine[]>;
  /** False when its owner has `most` already. */
  add(
    engine: { id: string; name: string; ownerId: string; tokenHash: string },
    most: number,
  ): Promise<boolean>;
  rename(id: string, name: string): Promise<void>;
  /** Also voids the claims that were approved for it, each of which would give another token. */
  setToken(id: string, tokenHash: string): Promise<void>;
  delete(id: string): Promise<void>;
  shares(id: string): Promise<(Named & { sharedAt: number })[]>;
  /** False when the user has it already, or `most` others do. */
  share(id: string, userId: string, most: number): Promise<boolean>;
  /** False when the user did not have it. */
  revoke(id: string, userId: string): Promise<boolean>;
}

/** Pairings under way. One that has expired is as good as gone. */
export interface Claims {
  /** False when `most` are under way. */
  open(
    claim: { secretHash: string; codeHash: string; name: string; expiresAt: number },
    most: number,
  ): Promise<boolean>;
  /** The name that the machine gave, while its code is unused. */
  nameOf(codeHash: string): Promise<string | undefined>;
  /** True once for a code, in any process. */
  approve(codeHash: string, engineId: string): Promise<boolean>;
  isOpen(secretHash: string): Promise<boolean>;
  /** The engine that it was approved for, once, in any process. */
  take(secretHash: string): Promise<string | undefined>;
}

export interface StoredLink {
  id: string;
  flowId: string;
  ownerId: string;
  name: string;
  level: ShareLevel;
  createdAt: number;
}

/** Flows' share links, and who has redeemed them. Lists are oldest first. */
export interface Links {
  find(id: string): Promise<StoredLink | undefined>;
  withToken(tokenHash: string): Promise<StoredLink | undefined>;
  ofFlow(flowId: string): Promise<StoredLink[]>;
  /** False when its flow has `most` already. */
  add(link: StoredLink, tokenHash: string, most: number): Promise<boolean>;
  update(id: string, fields: Pick<StoredLink, "name" | "level">): Promise<void>;
  delete(id: string): Promise<void>;
  redeemers(id: string): Promise<Named[]>;
  /** False when the user has redeemed it already, or `most` others have. */
  redeem(id: string, userId: string, most: number): Promise<boolean>;
  moveAll(fromFlowId: string, toFlowId: string): Promise<void>;
  deleteAll(flowId: string): Promise<void>;
}

/** Small values by key, of the project and of each user. One that was never set is `null`. */
export interface Settings {
  ofProject(key: string): Promise<Json>;
  setOfProject(key: string, value: Json): Promise<void>;
  ofUser(userId: string, key: string): Promise<Json>;
  setOfUser(userId: string, key: string, value: Json): Promise<void>;
}
