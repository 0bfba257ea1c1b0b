// The JSON of the routes for engines, their shares and pairing. Paths are under /api/v1, and times are ISO 8601.

/** Someone else, as a user may see them. */
export interface Person {
  user_id: string;
  username: string;
  public_address: string;
}

/** `GET /user/engines` and `GET /user/shared-engines` list these, and a rename gives one. */
export interface EngineView {
  id: string;
  name: string;
  owner: Person;
  status: "online" | "offline";
  last_seen_at: string | null;
  created_at: string;
  /** The project's work goes to it. */
  is_chosen: boolean;
}

/** `POST /user/engines`, with `{ name }`. The token is shown this once. */
export interface NewEngine extends EngineView {
  raw_token: string;
}

/** `POST /user/engines/:id/reset-token`. */
export interface EngineToken {
  engine_id: string;
  token: string;
}

/** `GET /engines/:id/shares` lists these, and `POST` with `{ share_with_identifier }` gives one. */
export interface EngineShare extends Person {
  shared_at: string;
}

/** `GET /engine/get-engine-auth-info`. */
export interface EngineAuthInfo {
  engine_id: string;
  name: string;
  /** Its owner's first. */
  authorized_addresses: string[];
}

/** `GET /project/engine`, and `PUT` with `{ engine_id }`, which is `null` for the local engine. */
export type EngineChoice =
  | { kind: "local" }
  /** `waiting_runs` counts those that wait in the store for it to come back, up to `MOST_WAITING_RUNS`. */
  | { kind: "remote"; engine: EngineView; waiting_runs: number }
  /** It was deleted, or is no longer an owner's to use. Work goes nowhere until an owner chooses again. */
  | { kind: "lost"; engine_id: string; name: string; reason: string };

export const MOST_WAITING_RUNS = 1000;

/** The header in which `GET /engine/claim-token` takes a claim's secret. */
export const CLAIM_SECRET_HEADER = "x-claim-secret";

/** `POST /engine/claims`, with `X-API-Key` and `{ name }`, the machine's own name. */
export interface OpenedClaim {
  /** To show to the person who will approve it. */
  code: string;
  /** For the engine alone. */
  claim_secret: string;
  expires_at: string;
}

/** `POST /user/engine-claims`, which gives the `EngineView`. */
export interface ClaimApproval {
  code: string;
  /** One of the user's own, whose token the claim replaces. With none, a new engine is made. */
  engine_id?: string;
  /** Of a new engine. By default the name that the machine gave. */
  name?: string;
}

/** `GET /engine/claim-token`: 202 while pending, 200 once, and 404 when used, expired or unknown. */
export type ClaimOutcome =
  { status: "pending" } | (EngineToken & { status: "approved"; name: string; owner: Person });
