import type { Json } from "../../data/json.ts";
import type { Flow } from "../../flow/flow.ts";
import { webhooksOf } from "../../flow/webhooks.ts";
import { readToolInput } from "../../mcp/read-tool-input.ts";
import { requirePayload, requireRequest } from "../../payload/require-payload.ts";

/** Throws `INVALID_INPUT` where the trigger would, so that no run is begun only to fail. */
export function refuseUnfitPayload(flow: Flow, triggerId: string | undefined, payload: Json): void {
  const trigger = flow.nodes.find(({ id }) => id === triggerId);
  if (trigger?.type === "onMcp") readToolInput(payload, trigger.data.inputSchema);
  const schema = trigger?.data.schema;
  if (schema === undefined) return;
  if (trigger?.type === "onManual") requirePayload(payload, schema);
  const webhook = webhooksOf(flow).find(({ nodeId }) => nodeId === triggerId);
  if (webhook && trigger?.type === "onHTTP") requireRequest(payload, schema, webhook.methods);
}
