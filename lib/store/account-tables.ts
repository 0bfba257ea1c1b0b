import type { ShareLevel } from "../security/share-level.ts";

/** The gateway's tables. A user's id is their address in lower case, and tokens are kept hashed. */
export interface AccountTables {
  users: { id: string; username: string; created_at: number; seen_at: number };
  sessions: { token_hash: string; user_id: string; expires_at: number };
  /** `value` is JSON. */
  user_state: { user_id: string; key: string; value: string };
  engines: {
    id: string;
    owner_id: string;
    name: string;
    token_hash: string;
    created_at: number;
    seen_at: number | null;
  };
  engine_shares: { engine_id: string; user_id: string; created_at: number };
  /** Pairings that wait for their engine. A token is made only when one is claimed. */
  engine_claims: {
    secret_hash: string;
    /** Approval takes the code away, and names the engine. */
    code_hash: string | null;
    name: string;
    engine_id: string | null;
    expires_at: number;
  };
  share_links: {
    id: string;
    flow_id: string;
    owner_id: string;
    name: string;
    level: ShareLevel;
    token_hash: string;
    created_at: number;
  };
  /** Who has redeemed which link. */
  link_users: { link_id: string; user_id: string; created_at: number };
  /** The runs that someone other than an owner started. */
  run_starters: { run_id: string; user_id: string };
  /** `value` is JSON. */
  project_settings: { key: string; value: string };
}
