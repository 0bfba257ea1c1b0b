// Who is looking at a deployed app's editor. Types only, so that the browser can share it.
import type { ShareLevel } from "../../gateway/share-protocol.ts";

export interface Viewer {
  address: string;
  isOwner: boolean;
  /** The flows that are shared with them. */
  shares: { flowId: string; level: ShareLevel }[];
  /** They have an engine, or one is shared with them. */
  hasEngines: boolean;
}

/** `GET /api/v1/editor/visit`. It is no fault to be signed out, so that too is a 200. */
export interface Visit {
  /** Without one, nobody can sign in. */
  hasOwner: boolean;
  viewer?: Viewer;
}
