import { once } from "node:events";
import { stampOf } from "../../data/file-stamp.ts";
import type { RunHost } from "../../runtime/run-setup.ts";
import type { Contract } from "../../security/contract.ts";
import { permitPath } from "../../security/guarded-files.ts";
import type { PermittedFile, TableJob, TableResults } from "../table-job.ts";
import { stampFor } from "./shape.ts";

export type ProbeHost = Pick<RunHost, "root" | "engine">;

/** The tasks that change nothing. */
type Look = "open" | "describe" | "rows";

const MAX_REMEMBERED = 500;

const memories = new WeakMap<ProbeHost, Map<string, unknown>>();

/** Looks at tables through the engine, outside any run, and within a flow's contract. */
export class Probe {
  readonly #host: ProbeHost;
  readonly #contract: Contract;
  readonly #signal: AbortSignal;

  constructor(host: ProbeHost, contract: Contract, signal: AbortSignal) {
    this.#host = host;
    this.#contract = contract;
    this.#signal = signal;
  }

  /** `undefined` where there is no such file. A folder or a pipe is none. */
  async permit(name: string, nodeId: string): Promise<PermittedFile | undefined> {
    const file = await permitPath(
      { root: this.#host.root, contract: this.#contract },
      "read",
      name,
    );
    const stamp = stampOf(file);
    return stamp === undefined ? undefined : { file, name, stamp, nodeId };
  }

  /** Rejects as soon as the signal aborts, without waiting for the engine to stop. */
  async ask<Task extends Look>(job: TableJob<Task> & { task: Task }): Promise<TableResults[Task]> {
    const signal = this.#signal;
    signal.throwIfAborted();
    const engine = await this.#host.engine();
    const work = { kind: "table" as const, job: job as TableJob };
    const settled = new AbortController();
    try {
      const result = await Promise.race([
        engine.run(this.#contract, work, { signal, onNews() {} }),
        once(signal, "abort", { signal: settled.signal }),
      ]);
      signal.throwIfAborted();
      return result as unknown as TableResults[Task];
    } finally {
      settled.abort();
    }
  }

  /** As `ask`, but once for each job. A job has the stamps of its files, so a change makes it new. */
  async recall<Task extends Look>(
    job: TableJob<Task> & { task: Task },
  ): Promise<TableResults[Task]> {
    const memory = memories.get(this.#host) ?? new Map<string, unknown>();
    memories.set(this.#host, memory);
    const key = stampFor(job);
    const result = (memory.get(key) as TableResults[Task] | undefined) ?? (await this.ask(job));
    if (memory.size >= MAX_REMEMBERED) memory.clear();
    memory.set(key, result);
    return result;
  }
}
