import type { Json, JsonObject } from "../../data/json.ts";
import type { Tables } from "../../tables/tables.ts";

const ROWS_READ_AT_ONCE = 100;

export async function* rowsOf(tables: Tables, table: Json): AsyncGenerator<JsonObject> {
  for await (const batch of tables.batches(table, ROWS_READ_AT_ONCE)) yield* batch;
}
