// What a project and its engine say to each other. Every message is JSON, and none depends on how
// it is carried, so that an engine on another machine can speak the same.

import type { AgentJob } from "../agent/messages.ts";
import type { Json } from "../data/json.ts";
import type { RunError } from "../errors.ts";
import type { ShellLevel } from "../flow/flow.ts";
import type { ShellCommand } from "../node/shell-command.ts";
import type { Contract } from "../security/contract.ts";
import type { TableJob } from "../tables/table-job.ts";

/** A node with its own dependencies, as the engine needs it. */
export interface NodePackage {
  /** Relative to the project. */
  folder: string;
  /** The texts of its `package.json` and, if it has one, its `package-lock.json`. */
  manifest: string;
  lock?: string;
  /** Its entry file, compiled, with its packages left by name. */
  code: string;
}

/** A table on standard input is its file among the run's, relative to the project. */
export type ShellWork = ShellCommand<{ file: string }>;

export type Work =
  | { kind: "shell"; command: ShellWork }
  | { kind: "package"; node: NodePackage; call: Json }
  | { kind: "table"; job: TableJob }
  | { kind: "agent"; job: AgentJob };

/** A query stays beside the files of its tables. */
export type RemoteWork = Exclude<Work, { kind: "table" }>;

export interface Job {
  jobId: string;
  /** An engine takes a new id each time it starts, so no job outlives its memory of replays. */
  engineId: string;
  /** The job must start before this time. */
  expiresAt: number;
  contract: Contract;
  work: Work;
}

/** `text` is a `Job` as JSON, and `signature` is Ed25519 over those very bytes. */
export interface SignedJob {
  text: string;
  signature: string;
}

export type Stream = "stdout" | "stderr";

export type ToEngine =
  | ({ type: "job"; jobId: string } & SignedJob)
  | { type: "cancel"; jobId: string }
  /** For the job's process or loop, in answer to its `message`. */
  | { type: "message"; jobId: string; line: string };

export type FromEngine =
  | { type: "hello"; engineId: string }
  | { type: "output"; jobId: string; stream: Stream; text: string }
  /** From an agent's loop, or from the job's process, which is not to be trusted. */
  | { type: "message"; jobId: string; line: string }
  /** A write outside the contract that was thrown away. */
  | { type: "discarded"; jobId: string; path: string }
  /** How much of a table's query is done, from 0 to 1. */
  | { type: "progress"; jobId: string; share: number }
  | { type: "done"; jobId: string; result: Json }
  /** `wantsShell` is the level at which a command that was denied could run. */
  | { type: "failed"; jobId: string; error: RunError; wantsShell?: ShellLevel };

export type FromJob = Exclude<FromEngine, { type: "hello" }>;

export type JobNews = Extract<
  FromEngine,
  { type: "output" | "message" | "discarded" | "progress" }
>;

export interface JobHooks {
  signal: AbortSignal;
  onNews(news: JobNews, answer: (line: string) => void): void;
}

/** An engine, as a run sees it. */
export interface Engine {
  /** Rejects with a `FlowError`: `INTERRUPTED` when the engine died under the job. */
  run(contract: Contract, work: Work, hooks: JobHooks): Promise<Json>;
}

export interface RemoteHooks extends JobHooks {
  /** The engine has the job. It may be called more than once. */
  onTaken(): void;
}

/** The remote engine that an owner has chosen, as it was when the run asked. */
export interface ChosenEngine {
  name: string;
  isOnline: boolean;
  /** As an `Engine`'s, but it gives nothing for a job that the engine never took. */
  run(
    contract: Contract,
    work: RemoteWork,
    hooks: RemoteHooks,
  ): Promise<{ result: Json } | undefined>;
}
