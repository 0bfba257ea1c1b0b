// The JSON of the routes for a flow's share links. Paths are under /api/v1, and times are ISO 8601.
import type { ShareLevel } from "../security/share-level.ts";
import type { Person } from "./engine-protocol.ts";

export { SHARE_LEVELS, type ShareLevel } from "../security/share-level.ts";

/** `GET /workflows/:flow/shares` lists these, and `PUT /workflow-shares/:id` gives one. */
export interface ShareLink {
  id: string;
  preset_name: string;
  link_name: string;
  permission_level: ShareLevel;
  created_at: string;
  redeemed_by: Person[];
}

/** `POST /workflows/:flow/shares`, with `{ permission_level, link_name }`. The token is shown this once. */
export interface NewShareLink extends ShareLink {
  share_token: string;
}

/** `GET /workflow-shares/resolve/:token`, which is public. */
export interface ResolvedShare {
  workflow_name: string;
  /** The address of whoever made the link. */
  owner: string;
  permission_level: ShareLevel;
}

/** `POST /workflow-shares/redeem`, with `{ share_token }`. `GET /user/shared-workflows` lists these. */
export interface SharedFlow extends ResolvedShare {
  /** The flow's id. */
  preset_name: string;
}
