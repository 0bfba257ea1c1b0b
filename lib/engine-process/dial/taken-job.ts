import { setImmediate as nextTurn } from "node:timers/promises";
import type { Json } from "../../data/json.ts";
import { failureOf } from "../job-failure.ts";
import type { FromJob, JobHooks } from "../protocol.ts";
import { MAX_PIECE_LENGTH, type News } from "../remote/wire.ts";
import { backOff } from "./backoff.ts";
import { type GatewayClient, GatewayError } from "./gateway-client.ts";

/** Well under the time after which the gateway gives a job up. */
export const LONGEST_BUSY_PAUSE_MS = 1000;

/** A job on a remote engine, from its delivery until the gateway has had all of its news. */
export class TakenJob {
  /** How many of the run's messages it has had. */
  received = 0;
  readonly #id: string;
  readonly #session: string;
  readonly #gateway: GatewayClient;
  readonly #dropped = new AbortController();
  #answer: ((line: string) => void) | undefined;
  #unsent = "";
  #seq = 0;
  #sending: Promise<void> | undefined;

  constructor(id: string, session: string, gateway: GatewayClient) {
    this.#id = id;
    this.#session = session;
    this.#gateway = gateway;
  }

  /** Resolves once the job's last message has been delivered, or the job has been dropped. */
  async carryOut(work: (hooks: JobHooks) => Promise<Json>): Promise<void> {
    const jobId = this.#id;
    const onNews: JobHooks["onNews"] = (news, answer) => {
      this.#answer = answer;
      this.#send(news);
    };
    const ending = await work({ signal: this.#dropped.signal, onNews }).then(
      (result): FromJob => ({ type: "done", jobId, result }),
      (thrown) => failureOf(jobId, thrown, true),
    );
    this.#send(ending);
    await this.#sending;
  }

  receive(seq: number, line: string): void {
    if (seq !== this.received) return;
    this.received++;
    this.#answer?.(line);
  }

  /** Stops the work, and sends no more. */
  drop(): void {
    this.#dropped.abort();
  }

  #send({ jobId: _, ...message }: FromJob): void {
    this.#unsent += `${JSON.stringify(message)}\n`;
    this.#sending ??= this.#sendAll();
  }

  async #sendAll(): Promise<void> {
    // What comes in one turn goes in one request.
    await nextTurn();
    while (this.#unsent !== "" && !this.#dropped.signal.aborted) {
      // Half of a surrogate pair would not survive being stored.
      const text = this.#unsent.slice(0, MAX_PIECE_LENGTH).replace(/[\ud800-\udbff]$/, "");
      this.#unsent = this.#unsent.slice(text.length);
      await this.#deliver({ session: this.#session, seq: this.#seq++, text });
    }
    this.#sending = undefined;
  }

  /** The very same piece until it is taken, since a request that failed may yet have arrived. */
  async #deliver(body: News): Promise<void> {
    const { signal } = this.#dropped;
    for (let failures = 1; !signal.aborted; failures++) {
      try {
        await this.#gateway.call("POST", `engine/jobs/${this.#id}/news`, { body, signal });
        return;
      } catch (thrown) {
        if (thrown instanceof GatewayError && thrown.status === 410) this.drop();
        await backOff(failures, LONGEST_BUSY_PAUSE_MS, signal);
      }
    }
  }
}
