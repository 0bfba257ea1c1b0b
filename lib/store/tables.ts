import type { Generated } from "kysely";
import type { RunStatus } from "../runtime/events.ts";
import type { AccountTables } from "./account-tables.ts";
import type { Addressee } from "./engine-jobs.ts";

/** The tables as the last migration leaves them. Times are milliseconds since 1970. */
export interface Tables extends AccountTables {
  runs: {
    id: string;
    flow_id: string;
    flow_hash: string;
    status: RunStatus;
    started_at: number;
    wake_at: number | null;
    finished_at: number | null;
    gas_used: number;
    /** A `RunError` as JSON. */
    error: string | null;
    owner: string;
  };
  run_usage: {
    run_id: string;
    tokens: number;
    input_tokens: number | null;
    output_tokens: number | null;
    known_cost: number;
    /** 1 when the cost of some call is unknown. */
    unpriced: number;
  };
  /** The runs that have ever asked for approval. Their journals say which steps still wait. */
  approval_runs: { run_id: string };
  trial_runs: { trial_id: string };
  journal: { run_id: string; seq: number; text: string; sealed: string | null };
  flow_versions: { hash: string; text: string; sealed: string | null };
  credentials: { name: string; sealed: string; alias: string | null; provider: string | null };
  owners: { id: string; expires_at: number };
  commands: { id: string; run_id: string; sealed: string };
  once_keys: { id: string; run_id: string; expires_at: number };
  globals: { key: string; text: string; sealed: string | null };
  /** The changes to globals that a run has made, each with its result where that is a number. */
  effects: { run_id: string; act_key: string; number: number | null };
  turns: {
    conversation: string;
    seq: number;
    key: string;
    run_id: string;
    at: number;
    message: string;
    reply: string | null;
  };
  vector_collections: { name: string; model: string | null; dimensions: number };
  vector_documents: { collection: string; id: string; metadata: string };
  vector_chunks: {
    /** Never used twice, so a search can tell that a chunk has been replaced. */
    seq: Generated<number>;
    collection: string;
    document_id: string;
    chunk: number;
    /** Little-endian 32-bit floats. */
    embedding: Uint8Array;
    text: string;
  };
  engine_sessions: { engine_id: string; id: string; token_hash: string; expires_at: number };
  engine_jobs: {
    id: string;
    engine_id: string;
    /** The process of its run, as in `owners`. */
    holder: string;
    queued_at: number;
    session_id: string | null;
    /** How many pieces of mail have come from the engine. */
    received: number;
    sealed: string;
  };
  engine_mail: { id: string; job_id: string; addressee: Addressee; seq: number; sealed: string };
  engine_waits: { run_id: string };
  signing_keys: { name: string; sealed: string };
  schedules: { id: string; rule: string; done_until: number };
  sightings: { id: string; seen_at: number };
  nonces: { id: string; expires_at: number };
}
