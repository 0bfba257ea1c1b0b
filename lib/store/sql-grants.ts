import type { Kysely } from "kysely";
import type { EngineIdentity, Grants, LinkGrant } from "./identity.ts";
import type { Tables } from "./tables.ts";

export class SqlGrants implements Grants {
  readonly #db: Kysely<Tables>;

  constructor(db: Kysely<Tables>) {
    this.#db = db;
  }

  engineOf(tokenHash: string): Promise<EngineIdentity | undefined> {
    return this.#db
      .selectFrom("engines")
      .select(["id", "name", "owner_id as ownerId", "token_hash as tokenHash"])
      .where("token_hash", "=", tokenHash)
      .executeTakeFirst();
  }

  linksOf(userId: string, tokenHash = ""): Promise<LinkGrant[]> {
    const redeemed = this.#db
      .selectFrom("link_users")
      .select("link_id")
      .where("user_id", "=", userId);
    return this.#db
      .selectFrom("share_links")
      .select(["flow_id as flowId", "level", "owner_id as ownerId"])
      .where((eb) => eb.or([eb("id", "in", redeemed), eb("token_hash", "=", tokenHash)]))
      .execute();
  }

  async noteStarter(runId: string, userId: string): Promise<void> {
    await this.#db.insertInto("run_starters").values({ run_id: runId, user_id: userId }).execute();
  }

  async isStarter(runId: string, userId: string): Promise<boolean> {
    const row = await this.#db
      .selectFrom("run_starters")
      .select("run_id")
      .where("run_id", "=", runId)
      .where("user_id", "=", userId)
      .executeTakeFirst();
    return row !== undefined;
  }
}
