import type { Kysely } from "kysely";
import type { Json } from "../data/json.ts";
import type { Settings } from "./accounts.ts";
import type { Tables } from "./tables.ts";

export class SqlSettings implements Settings {
  readonly #db: Kysely<Tables>;

  constructor(db: Kysely<Tables>) {
    this.#db = db;
  }

  async ofProject(key: string): Promise<Json> {
    const rows = this.#db.selectFrom("project_settings").where("key", "=", key);
    return jsonOf(await rows.select("value").executeTakeFirst());
  }

  async setOfProject(key: string, json: Json): Promise<void> {
    const value = JSON.stringify(json);
    await this.#db
      .insertInto("project_settings")
      .values({ key, value })
      .onConflict((conflict) => conflict.column("key").doUpdateSet({ value }))
      .execute();
  }

  async ofUser(userId: string, key: string): Promise<Json> {
    const rows = this.#db.selectFrom("user_state").where("user_id", "=", userId);
    return jsonOf(await rows.where("key", "=", key).select("value").executeTakeFirst());
  }

  async setOfUser(userId: string, key: string, json: Json): Promise<void> {
    const value = JSON.stringify(json);
    await this.#db
      .insertInto("user_state")
      .values({ user_id: userId, key, value })
      .onConflict((conflict) => conflict.columns(["user_id", "key"]).doUpdateSet({ value }))
      .execute();
  }
}

function jsonOf(row: { value: string } | undefined): Json {
  return row ? JSON.parse(row.value) : null;
}
