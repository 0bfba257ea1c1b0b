// What a trigger with a `schema` imports from `nextviz`. The validator is loaded at first use.
import type * as requiring from "./require-payload.ts";

export { faultOfPayloadSchema } from "./fault-of-payload-schema.ts";

export const requirePayload = async (...given: Parameters<typeof requiring.requirePayload>) =>
  (await import("./require-payload.ts")).requirePayload(...given);

export const requireRequest = async (...given: Parameters<typeof requiring.requireRequest>) =>
  (await import("./require-payload.ts")).requireRequest(...given);
