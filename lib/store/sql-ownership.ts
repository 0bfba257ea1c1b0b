import { randomUUID } from "node:crypto";
import type { Kysely } from "kysely";
import type { Keyring } from "../security/keyring.ts";
import { readSealed, withWriteLock } from "./sealed-columns.ts";
import type { Lease, Ownership, RunState } from "./store.ts";
import type { Tables } from "./tables.ts";

export class SqlOwnership implements Ownership {
  readonly #db: Kysely<Tables>;
  readonly #keyring: Keyring;

  constructor(db: Kysely<Tables>, keyring: Keyring) {
    this.#db = db;
    this.#keyring = keyring;
  }

  renew(lease: Lease): Promise<void> {
    return renewLease(this.#db, lease);
  }

  async owners(): Promise<Lease[]> {
    return this.#db
      .selectFrom("owners")
      .select(["id as owner", "expires_at as expiresAt"])
      .execute();
  }

  async release(owner: string): Promise<void> {
    await this.#db.deleteFrom("owners").where("id", "=", owner).execute();
  }

  async stateOf(runId: string): Promise<RunState | undefined> {
    const row = await this.#db
      .selectFrom("runs")
      .select(({ eb }) => ["status", "owner", eb("owner", "in", liveOwners(this.#db)).as("isLive")])
      .where("id", "=", runId)
      .executeTakeFirst();
    if (!row) return undefined;
    const { status, owner, isLive } = row;
    return {
      status,
      owner,
      isHeld: Boolean(isLive) && (status === "running" || status === "queued"),
    };
  }

  async listDue(limit: number): Promise<string[]> {
    const runs = this.#db.selectFrom("runs").select("id").limit(limit);
    const awake = await runs.where("wake_at", "<=", Date.now()).orderBy("wake_at").execute();
    const orphaned = await runs
      .where("finished_at", "is", null)
      .where("status", "in", ["running", "queued"])
      .where("owner", "not in", liveOwners(this.#db))
      .execute();
    return [...orphaned, ...awake].map(({ id }) => id);
  }

  claim(runId: string, from: RunState, lineCount: number, lease: Lease): Promise<boolean> {
    return withWriteLock(this.#db, this.#keyring, async (db) => {
      const newer = db
        .selectFrom("journal")
        .select("seq")
        .where("run_id", "=", runId)
        .where("seq", ">=", lineCount);
      const { numUpdatedRows } = await db
        .updateTable("runs")
        .set({ status: "running", owner: lease.owner, wake_at: null })
        .where("id", "=", runId)
        .where("status", "=", from.status)
        .where("owner", "=", from.owner)
        .where(({ not, exists }) => not(exists(newer)))
        .executeTakeFirst();
      await renewLease(db, lease);
      return numUpdatedRows > 0;
    });
  }

  async admit(runId: string, flowId: string, limit: number): Promise<boolean> {
    const running = this.#db
      .selectFrom("runs")
      .select(({ fn }) => fn.countAll<number>().as("count"))
      .where("finished_at", "is", null)
      .where("status", "=", "running")
      .where("flow_id", "=", flowId)
      .where("id", "!=", runId)
      .where("owner", "in", liveOwners(this.#db));
    const admission = this.#db
      .updateTable("runs")
      .set({ status: "running" })
      .where("id", "=", runId);
    return (await admission.where(running, "<", limit).executeTakeFirst()).numUpdatedRows > 0;
  }

  async post(runId: string, command: string): Promise<string> {
    const id = randomUUID();
    await withWriteLock(this.#db, this.#keyring, async (db, seal) => {
      const sealed = await seal("commands", id, command);
      await db.insertInto("commands").values({ id, run_id: runId, sealed }).execute();
    });
    return id;
  }

  async isPosted(id: string): Promise<boolean> {
    return Boolean(
      await this.#db.selectFrom("commands").select("id").where("id", "=", id).executeTakeFirst(),
    );
  }

  async withdraw(id: string): Promise<boolean> {
    return (
      (await this.#db.deleteFrom("commands").where("id", "=", id).executeTakeFirst())
        .numDeletedRows > 0
    );
  }

  async postedFor(owner: string) {
    const posted = this.#db
      .selectFrom("commands")
      .selectAll()
      .where(({ exists, selectFrom }) =>
        exists(
          selectFrom("runs")
            .select("runs.id")
            .whereRef("runs.id", "=", "run_id")
            .where("owner", "=", owner),
        ),
      );
    // Nearly always there is none, and the keys need not be read.
    if (!(await posted.executeTakeFirst())) return [];
    return readSealed(
      this.#keyring,
      () => posted.execute(),
      (rows, open) =>
        rows.map(({ id, run_id, sealed }) => ({
          id,
          runId: run_id,
          command: open("commands", id, sealed),
        })),
    );
  }
}

export async function renewLease(db: Kysely<Tables>, { owner, expiresAt }: Lease): Promise<void> {
  await db
    .insertInto("owners")
    .values({ id: owner, expires_at: expiresAt })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ expires_at: expiresAt }))
    .execute();
}

export function liveOwners(db: Kysely<Tables>) {
  return db.selectFrom("owners").select("owners.id").where("expires_at", ">", Date.now());
}
