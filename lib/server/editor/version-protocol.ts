// What passes between the editor and the server about a flow's versions in git. Types only.
import type { Flow } from "../../flow/flow.ts";
import type { Commit } from "../../git/file-history.ts";
import type { FlowView } from "../editor-protocol.ts";
import type { DraftReview } from "./assistant-protocol.ts";

export type { Commit };

export interface ListedCommit extends Commit {
  /** The flow's file, where it had another path then. */
  formerFile?: string;
}

/** `GET _/flows/<id>/versions?skip=<n>`: a page of the commits that changed it, newest first. */
export interface VersionList {
  commits: ListedCommit[];
  hasMore: boolean;
  /** The file differs from its latest commit. */
  isUncommitted: boolean;
  isShallow: boolean;
  /** Why there are no commits, and what to do. */
  obstacle?: string;
}

/** A version is compared with the one before it, or with the file as it is now. */
export type Against = "previous" | "now";

/** One end of a comparison. */
export interface Side {
  /** Missing for the file as it is now. */
  commit?: Commit;
  flow?: Flow;
  /** Why there is no `flow`. */
  fault?: string;
}

/**
 * `GET _/flows/<id>/version?commit=<full hash>&against=<Against>`. With no `commit`, it is the file
 * as it is now. Every change reads from `base` to `version`. Both have the flow's present id, are
 * judged by today's nodes and subflows, and have their secrets masked.
 */
export interface VersionComparison {
  against: Against;
  version: Side;
  /** Missing where the version is the first. */
  base?: Side;
  /** Of the version, if it can be read. */
  view?: FlowView;
  /** Missing where a commit cannot be read. A file that cannot be read now counts as empty. */
  review?: DraftReview;
  /** The version's node types that the project does not have now. */
  goneTypes: string[];
  /** The version spells out a secret, so `version.flow` is not all that it held. */
  isMasked: boolean;
  /** The file as it is now. */
  file: { revision: string; isUncommitted: boolean; isReadable: boolean };
}

/** `POST _/flows/<id>/version?commit=<full hash>&revision=<the file's>`, where the file is no flow. */
export interface Replaced {
  /** Where what the file held is kept, from the project's folder. */
  copy: string;
}
