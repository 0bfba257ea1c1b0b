// What a trigger with a `schema` imports from `nextviz`. The validator is loaded at first use.
import type { Json } from "../data/json.ts";

export { faultOfPayloadSchema } from "./fault-of-payload-schema.ts";

/** With a webhook's `methods`, the payload is a request, and its body or query is what must fit. */
export async function requirePayload(
  payload: Json,
  schema: Json,
  methods?: readonly string[],
): Promise<Json> {
  const checks = await import("./require-payload.ts");
  return methods
    ? checks.requireRequest(payload, schema, methods)
    : checks.requirePayload(payload, schema);
}
