import { warnOnce } from "../data/env-settings.ts";
import { messageOf } from "../errors.ts";
import type { ActiveRun } from "../runtime/active-run.ts";
import type { DisabledNodes } from "../runtime/disabled-nodes.ts";
import { NoStoreError, type StoreKeeper } from "../store/store-keeper.ts";
import { LEASE_MS, leaseFor } from "./lease.ts";
import { applyCommand, isTooLate, type RunCommand } from "./run-command.ts";

const LOOK_EVERY_MS = 100;

/** Holds this process's runs: it keeps their lease, and brings them commands from other processes. */
export class RunKeeper {
  readonly runs = new Map<string, ActiveRun>();
  readonly #stores: StoreKeeper;
  readonly #owner: string;
  readonly #killSwitch: DisabledNodes;
  #timer: NodeJS.Timeout | undefined;
  #renewedAt = Date.now();

  constructor(stores: StoreKeeper, owner: string, killSwitch: DisabledNodes) {
    this.#stores = stores;
    this.#owner = owner;
    this.#killSwitch = killSwitch;
  }

  hold(run: ActiveRun): void {
    const { runId } = run.setup;
    this.runs.set(runId, run);
    run.settled.then(() => this.runs.get(runId) === run && this.runs.delete(runId));
    this.#lookSoon();
  }

  #lookSoon(): void {
    this.#timer ??= setTimeout(async () => {
      await this.#look().catch((thrown) => {
        if (!(thrown instanceof NoStoreError))
          warnOnce(`The store could not be read: ${messageOf(thrown)}.`);
      });
      this.#timer = undefined;
      if (this.runs.size > 0) this.#lookSoon();
    }, LOOK_EVERY_MS).unref();
  }

  async #look(): Promise<void> {
    if (this.runs.size === 0) return;
    await this.#killSwitch.refresh();
    const { ownership } = await this.#stores.get();
    for (const { id, runId, command: text } of await ownership.postedFor(this.#owner)) {
      const run = this.runs.get(runId);
      const command: RunCommand = JSON.parse(text);
      // One that cannot be carried out is left, so that its sender learns of it.
      if (!run || run.isStopped || isTooLate(run, command)) continue;
      if (await ownership.withdraw(id)) applyCommand(run, command);
    }
    if (Date.now() - this.#renewedAt < LEASE_MS / 5) return;
    await ownership.renew(leaseFor(this.#owner));
    this.#renewedAt = Date.now();
  }
}
