import type { Socket } from "node:net";
import type { AgentOrder, AgentResult } from "../agent/agent-order.ts";
import type { Json } from "../data/json.ts";
import type { LogLevel, StreamPiece } from "../runtime/events.ts";
import type { Spending } from "../runtime/usage.ts";
import type { Table } from "../tables/table.ts";
import type { Tables } from "../tables/tables.ts";
import type { VectorIndex } from "../vectors/vector-index.ts";
import type { ShellCommand, ShellResult } from "./shell-command.ts";

/** A piece of a text setting: what the flow's author wrote, or a value that a template gave. */
export type TextPart =
  string | { value: Json /** Its template, such as `${1}`. */; written?: string };

export interface Reply {
  status: number;
  headers: Headers;
  body: string | Uint8Array<ArrayBuffer> | null;
}

export interface Address {
  host: string;
  port: number;
}

/** The gas without which some work cannot start, and the most that it can use. */
export interface GasRange {
  least: number;
  most: number;
}

export interface ProjectFiles {
  read(path: string): Promise<Uint8Array>;
  /** Replaces the file in one step, and makes its folders. */
  write(path: string, content: string | Uint8Array): Promise<void>;
  append(path: string, content: string | Uint8Array): Promise<void>;
}

/** Values that all flows of a project share, across runs. Each call is atomic. */
export interface Globals {
  /** `null` when there is none. */
  get(key: string): Promise<Json>;
  set(key: string, value: Json): Promise<Json>;
  increment(key: string, by?: number): Promise<number>;
}

export type RememberedMessage = { role: "user" | "assistant"; content: string };

/** This node's conversations, by session. Secrets are masked in them, and they expire with history. */
export interface Memory {
  /** At most `limit` of the latest messages, oldest first, in whole turns. */
  read(sessionId: string, limit: number): Promise<RememberedMessage[]>;
  /** Adds one turn for this step, however often the step is tried. */
  append(sessionId: string, turn: { message: string; reply: string }): Promise<void>;
}

/**
 * A pass for each item, or a number of passes; one for each row of a table, or each batch of its
 * rows; or else passes for as long as a setting is true.
 */
export type LoopOrder =
  | { passes: readonly Json[] | number; concurrency?: number }
  | { table: Table; batchSize?: number; concurrency?: number }
  | { whileSetting: string; maxPasses: number };

/**
 * A node's only way to the world. Each act is checked against the run's contract, paid for in gas
 * and written to the audit trail. It stops working when the node ends.
 */
export interface NodeContext {
  readonly runId: string;
  readonly flowId: string;
  readonly nodeId: string;
  /** The same each time that this step is tried, also after a crash. */
  readonly idempotencyKey: string;
  /** A person has approved this step. */
  readonly isApproved: boolean;
  /** Aborts when the node times out or the run ends. */
  readonly signal: AbortSignal;
  /** The parents' outputs in edge order, `null` for an edge that was not taken. */
  readonly inputs: readonly Json[];
  /** The outputs that came by the edges that were taken, in edge order. */
  readonly takenInputs: readonly Json[];
  /** What `${1}`, `${2}` and so on stand for. */
  readonly inputTexts: readonly string[];
  /** The types of the nodes that this one's edges lead to. */
  readonly childTypes: readonly string[];

  /** The standard `fetch`, under the contract. Hand it to an SDK as its own. */
  readonly fetch: typeof fetch;
  /** An open TCP connection, for a protocol other than HTTP. It is closed when the node ends. */
  connect(address: Address): Promise<Socket>;
  readonly files: ProjectFiles;
  readonly globals: Globals;
  readonly memory: Memory;
  readonly tables: Tables;
  /** The vector collections in the project's own store. */
  vectors(): Promise<VectorIndex>;
  /** Runs a script in the engine process, at the contract's `shell` level. */
  shell(command: ShellCommand): Promise<ShellResult>;
  secret(name: string): string;
  /** Masks a value made from a secret, such as a signed token, for the rest of the run. */
  conceal(value: string): void;
  /** A copy of a value with the run's secrets masked, for what a node shows or logs by itself. */
  mask(value: Json): Json;
  /** Runs the body of an async function in the sandbox. It sees the run's data and `variables`. */
  runCode(code: string, variables?: Record<string, Json>): Promise<Json>;

  /**
   * Waits until a time in milliseconds. A long wait holds no process: `execute` is then called
   * again, with the same settings, and this returns at once. So wait before you act.
   */
  waitUntil(time: number): Promise<void>;
  /** For a `loopStart`: runs its body, and gives what each pass brought to its `loopEnd`. */
  loop(order: LoopOrder): Promise<Json[]>;
  /** For a `subflow`: runs its flow. */
  subflow(): Promise<Json>;
  /** For an `agent`: runs its tool loop in the engine process. */
  agent(order: AgentOrder): Promise<AgentResult>;
  /** What the caller wired to this port; else that field of the payload; else the payload. */
  subflowInput(name: string): Json;
  variable(name: string): Json | undefined;
  /** Makes this node's output the value of a variable, once the node has succeeded. */
  keepOutputAs(name: string): void;

  /** Whether the flow gives this setting at all, even as a template that has no value. */
  isWritten(setting: string): boolean;
  /** Writes to the run's history, and gives the line back with its secrets masked. */
  log(message: string, level?: LogLevel): string;
  /** Says how far the work has come. If the node times out, its error ends with the latest. */
  noteProgress(sentence: string): void;
  /** Records a call to a model, and pays 1 gas for each started hundred of its tokens. */
  spend(spending: Spending): void;
  /**
   * For work that is paid for afterwards: runs it with the gas that it may count on, which no other
   * such work is promised meanwhile. With less than `least` left, the step is `OUT_OF_GAS`.
   */
  withGas<T>(range: GasRange, work: (gas: number) => Promise<T>): Promise<T>;
  /** Shows text, thinking or tool use live, with its secrets masked. A string is text. */
  stream(piece: string | StreamPiece): void;
  /** Sends the output by this handle. */
  route(port: string): void;
  /** Answers the HTTP request that started the run. Only the first reply counts. */
  reply(reply: Reply): void;
  /**
   * A text setting in pieces, for a node that must escape values for where they go. A setting with
   * no template is one string. `undefined` when the setting is not text.
   */
  parts(setting: string): TextPart[] | undefined;
}
