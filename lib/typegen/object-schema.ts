import type { Json, JsonObject } from "../data/json.ts";

export const TEXT = { type: "string" };

export function objectSchema(properties: JsonObject, required: Json[] = []): JsonObject {
  return { type: "object", properties, ...(required.length > 0 && { required }) };
}
