// What reads SQL is loaded when first used, so that a flow with no table does not wait for it.

import type { Json, JsonObject } from "../data/json.ts";
import type { NodeContext } from "../node/node-context.ts";
import type { Table } from "./table.ts";
import type { MapSettings } from "./written-sql.ts";

export { columnsSetting, keepTableSetting } from "./settings.ts";

export async function deriveByQuery(input: Json, ctx: NodeContext): Promise<Table> {
  return (await import("./written-sql.ts")).deriveByQuery(input, ctx);
}

export async function deriveByMap(
  settings: MapSettings,
  input: Json,
  ctx: NodeContext,
): Promise<Table> {
  return (await import("./written-sql.ts")).deriveByMap(settings, input, ctx);
}

export async function sqlForApproval(
  settings: JsonObject,
  parts: NodeContext["parts"],
): Promise<JsonObject> {
  return (await import("./written-sql.ts")).sqlForApproval(settings, parts);
}
