import type { WebhookSettings } from "../../../nodes/input/on-http.ts";
import type { Json, JsonObject } from "../../data/json.ts";
import { reach } from "../../data/reach.ts";
import type { Plan, PlannedNode } from "../../runtime/plan/plan.ts";
import { TEXT } from "../object-schema.ts";
import { referenceTo } from "./components.ts";

const WRITTEN = { description: "As the flow replies." };

export function responsesOf(trigger: PlannedNode, plan: Plan): JsonObject {
  const { auth, rateLimit, responseMode } = trigger.node.data as WebhookSettings;
  const redirects = trigger.node.type === "onForm" && responseMode !== "after_workflow";
  const waits = !redirects && responseMode !== "immediate";
  const retryAfter = { description: "The seconds to wait.", schema: { type: "integer" } };
  return {
    ...(waits && {
      200: json("The run's output.", {}),
      500: refusal("The run failed."),
      ...writtenResponses(trigger, plan),
    }),
    ...(redirects
      ? { 303: { description: "The run is stored.", headers: { Location: { schema: TEXT } } } }
      : { 202: json("The run is stored, and has not ended.", referenceTo("Accepted")) }),
    400: refusal("The request is malformed, or does not fit the schema (`INVALID_INPUT`)."),
    ...(auth && { 401: refusal("The credentials are missing or wrong.") }),
    413: refusal("The body is too large."),
    ...(rateLimit && {
      429: { ...refusal("There were too many requests."), headers: { "Retry-After": retryAfter } },
    }),
  };
}

/** Those of the `respond` nodes that may run. A status that comes from data may be any. */
function writtenResponses(trigger: PlannedNode, { nodes }: Plan): JsonObject {
  const loose = nodes.filter(({ incoming, definition }) => !incoming.length && !definition.trigger);
  const responses = [...reach([trigger, ...loose], ({ children }) => children)]
    .filter(({ node }) => node.type === "respond" && node.active !== false && !node.bypass)
    .map(({ node: { data }, incoming }) => {
      const status = incoming.some(({ setting }) => setting === "status")
        ? ""
        : (data.status ?? 200);
      const content = status === 204 || status === 304 ? {} : { content: { "*/*": {} } };
      return [typeof status === "number" ? status : "default", { ...WRITTEN, ...content }];
    });
  return Object.fromEntries(responses);
}

function refusal(description: string): JsonObject {
  return json(description, referenceTo("Refusal"));
}

function json(description: string, schema: Json): JsonObject {
  return { description, content: { "application/json": { schema } } };
}
