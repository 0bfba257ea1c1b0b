import { isRecord, type Json, type JsonObject, ownField } from "../data/json.ts";
import { listAt } from "../data/schema-parts.ts";
import type { Flow } from "../flow/flow.ts";
import { type Webhook, webhooksOf } from "../flow/webhooks.ts";
import { describeNode } from "../node/describe-node.ts";
import { checkedPart, usualMethod } from "../payload/checked-part.ts";
import { faultOfPayloadSchema } from "../payload/fault-of-payload-schema.ts";
import { requiredOf, typesOf } from "../payload/schema-fields.ts";
import type { PlannedNode } from "../runtime/plan/plan.ts";
import { formSchemaOf } from "./form-schema.ts";
import { objectSchema, TEXT } from "./object-schema.ts";

export interface TriggerPayload {
  schema: Json;
  /** Where `schema` is of a part only: the whole payload, in which `#` refers to that part. */
  request?: Json;
}

const NUMBER = { type: "number" };
const TEXT_OR_NULL = { type: ["string", "null"] };
const mapOf = (values: Json) => ({ type: "object", additionalProperties: values });
const listOf = (items: Json) => ({ type: "array", items });

/** The outputs of the triggers that make their own. A run by hand may give any part of one. */
const EVENTS: Record<string, JsonObject> = {
  onSchedule: { executedAt: TEXT },
  onFile: {
    event: { enum: ["created", "changed", "deleted"] },
    path: TEXT,
    name: TEXT,
    size: { type: ["number", "null"] },
    modifiedAt: TEXT_OR_NULL,
  },
  onProcess: {
    event: { enum: ["started", "stopped"] },
    name: TEXT,
    pids: listOf(NUMBER),
    detectedAt: TEXT,
  },
  onFailure: {
    flowId: TEXT,
    runId: TEXT,
    error: objectSchema({ code: TEXT, message: TEXT, nodeId: TEXT }, ["code", "message"]),
    failedAt: TEXT,
  },
  onTelegram: {
    kind: TEXT_OR_NULL,
    text: TEXT,
    chatId: TEXT_OR_NULL,
    messageId: TEXT_OR_NULL,
    topic: TEXT_OR_NULL,
    sender: {
      type: ["object", "null"],
      properties: { id: TEXT_OR_NULL, name: TEXT, username: TEXT_OR_NULL },
    },
    update: { type: "object" },
  },
};

/** What `executeFlow` should be given for a trigger. */
export function payloadOf(trigger: PlannedNode, flow: Flow): TriggerPayload {
  const { id, type, data } = trigger.node;
  const webhook = webhooksOf(flow).find(({ nodeId }) => nodeId === id);
  // A project's own copy of a trigger may mean something else by it.
  const schema = faultOfPayloadSchema(data.schema) ? undefined : data.schema;
  if (webhook?.kind === "http") {
    return schema === undefined
      ? { schema: requestSchema(webhook, webhook.methods) }
      : { schema, request: checkedRequest(webhook, schema) };
  }
  if (type === "onManual") return { schema: schema ?? true };
  if (type === "onMcp") return { schema: argumentsSchema(data.inputSchema) };
  if (type === "onForm") {
    const fields = { form_data: formSchemaOf(trigger), submitted_at: TEXT };
    return { schema: objectSchema(fields, ["form_data"]) };
  }
  const event = ownField(EVENTS, type) as JsonObject | undefined;
  if (event) return { schema: objectSchema(event) };
  const { output } = describeNode(trigger.definition);
  if (type === "onChat") return { schema: { ...output, required: ["message"] } };
  // A custom trigger's `output` is what it makes of its payload, and says nothing of that.
  return { schema: true };
}

/** One alternative for each part that the schema describes under some method. */
function checkedRequest(webhook: Webhook, schema: Json): Json {
  const isNeeded = {
    body: !typesOf([schema], schema).has("null"),
    query: requiredOf(schema).length > 0,
  };
  const alternatives = [...new Set(webhook.methods.map(checkedPart))].map((part) => {
    const methods = webhook.methods.filter((method) => checkedPart(method) === part);
    const required = [
      ...(methods.includes(usualMethod(webhook.methods)) ? [] : ["method"]),
      ...(part && isNeeded[part] ? [part] : []),
    ];
    return requestSchema(webhook, methods, part ? { [part]: { $ref: "#" } } : {}, required);
  });
  return { anyOf: alternatives };
}

function requestSchema(
  { path }: Webhook,
  methods: string[],
  checked: JsonObject = {},
  required: string[] = [],
): Json {
  const params = path.match(/(?<=(^|\/):)\w+/g) ?? [];
  const fields = {
    method: { enum: methods },
    headers: mapOf(TEXT),
    query: mapOf({ anyOf: [TEXT, listOf(TEXT)] }),
    params: objectSchema(Object.fromEntries(params.map((name) => [name, TEXT])), params),
    body: true,
    rawBody: true,
    ...checked,
  };
  return objectSchema(fields, params.length > 0 ? [...required, "params"] : required);
}

/** A tool fills in the defaults of its arguments before it checks them. */
function argumentsSchema(schema: Json | undefined): Json {
  if (!isRecord(schema)) return { type: "object" };
  const hasDefault = (name: Json) =>
    ownField(ownField(schema.properties, String(name)), "default") !== undefined;
  return { ...schema, required: listAt(schema, "required").filter((name) => !hasDefault(name)) };
}
