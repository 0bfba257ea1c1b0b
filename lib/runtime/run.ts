import type { Json } from "../data/json.ts";
import type { RunError } from "../errors.ts";
import type { AuditEntry, Given, LogLevel, NodeStatus, RunStatus } from "./events.ts";
import type { Extent } from "./trial.ts";
import type { Usage } from "./usage.ts";

export interface NodeRun {
  status: NodeStatus;
  output?: Json;
  /** The handle that the output left by, where the node has a choice. */
  port?: string;
  given?: Given;
  error?: RunError;
  gasUsed?: number;
  /** Of all its tries and passes. */
  usage?: Usage;
  durationMs?: number;
  attempts?: number;
  /** In a loop, the pass that this tells of, counted from 0. */
  pass?: number;
  /** In an agent's tool, the call that this tells of, counted from 0. */
  call?: number;
  /** What a node that is `pending_approval` would run with. */
  settings?: Json;
  /** Its input, where it is part of a call that a model has asked for. */
  input?: Json;
  decidedBy?: string;
  /** The name of the offline engine that it waits for. */
  awaitsEngine?: string;
  logs?: { level: LogLevel; message: string }[];
}

interface RunFacts {
  runId: string;
  flowId: string;
  payload: Json;
  /** `null` until the run has succeeded. */
  output: Json;
  gasUsed: number;
  usage?: Usage;
  startedAt: string;
  finishedAt?: string;
  /** When a run that waits for a time goes on. */
  wakeAt?: string;
  /** It had mocks or pins, or ran only a part of its flow. */
  trial?: { extent?: Extent; nodeId?: string };
  /** By id. A subflow's nodes are under `<the subflow node's id>/<their own>`. */
  nodes: Record<string, NodeRun>;
  audit: (AuditEntry & { nodeId: string })[];
}

export type Run = RunFacts &
  (
    | { status: "failed"; error: RunError }
    | { status: Exclude<RunStatus, "failed">; error?: undefined }
  );

/** One row of history. */
export interface RunSummary {
  runId: string;
  flowId: string;
  status: RunStatus;
  gasUsed: number;
  usage?: Usage;
  startedAt: string;
  wakeAt?: string;
  finishedAt?: string;
  error?: RunError;
  /** It used pins, or ran only a part of its flow. */
  isTrial?: boolean;
}

export function isFinished(status: RunStatus): boolean {
  return status === "succeeded" || status === "failed" || status === "cancelled";
}

/** The name of the offline engine that a step of the run waits for, if one does. */
export function awaitedEngineOf({ nodes }: Pick<Run, "nodes">): string | undefined {
  const waiting = Object.values(nodes).filter(({ status }) => status === "waiting");
  return waiting.find((node) => node.awaitsEngine)?.awaitsEngine;
}
