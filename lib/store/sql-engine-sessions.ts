import type { Kysely } from "kysely";
import type { EngineSession, EngineSessions } from "./engine-jobs.ts";
import type { Tables } from "./tables.ts";

export class SqlEngineSessions implements EngineSessions {
  readonly #db: Kysely<Tables>;

  constructor(db: Kysely<Tables>) {
    this.#db = db;
  }

  async open(session: EngineSession, tokenHash: string, expiresAt: number): Promise<void> {
    if (await this.extend(session, expiresAt)) return;
    const { engineId, id } = session;
    await this.#db.deleteFrom("engine_sessions").where("expires_at", "<", Date.now()).execute();
    await this.#db
      .insertInto("engine_sessions")
      .values({ engine_id: engineId, id, token_hash: tokenHash, expires_at: expiresAt })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    await this.#noteSeen(engineId);
  }

  async extend({ engineId, id }: EngineSession, expiresAt: number): Promise<boolean> {
    const { numUpdatedRows } = await this.#db
      .updateTable("engine_sessions")
      .set({ expires_at: expiresAt })
      .where("engine_id", "=", engineId)
      .where("id", "=", id)
      .executeTakeFirst();
    if (numUpdatedRows > 0) await this.#noteSeen(engineId);
    return numUpdatedRows > 0;
  }

  async close({ engineId, id }: EngineSession): Promise<void> {
    const own = this.#db.deleteFrom("engine_sessions").where("engine_id", "=", engineId);
    await own.where("id", "=", id).execute();
  }

  async liveOf(engineId: string): Promise<string[]> {
    const token = this.#db.selectFrom("engines").select("token_hash").where("id", "=", engineId);
    const rows = await this.#db
      .selectFrom("engine_sessions")
      .select("id")
      .where("engine_id", "=", engineId)
      .where("token_hash", "=", token)
      .where("expires_at", ">", Date.now())
      .execute();
    return rows.map(({ id }) => id);
  }

  async #noteSeen(id: string): Promise<void> {
    await this.#db
      .updateTable("engines")
      .set({ seen_at: Date.now() })
      .where("id", "=", id)
      .execute();
  }
}
