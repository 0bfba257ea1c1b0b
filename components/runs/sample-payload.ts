import { type Json, ownField, toText } from "../../lib/data/json.ts";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { readUpdate } from "../../lib/messaging/read-update.ts";
import { checkedPart, usualMethod } from "../../lib/payload/checked-part.ts";
import { sampleOfSchema } from "./sample-of-schema.ts";

const DAY = "2030-01-31";
const TIME = `${DAY}T09:00:00.000Z`;
const CSV = "name,score\nAda,9\n";
const SHEET = {
  filename: "sample.csv",
  $binary: btoa(CSV),
  contentType: "text/csv",
  size: CSV.length,
};

const REQUEST = { method: "POST", headers: {}, query: {}, params: {}, body: {} };

const SAMPLES: Record<string, Json> = {
  onHTTP: REQUEST,
  onTelegram: readUpdate({
    update_id: 1,
    message: {
      message_id: 1,
      from: { id: 12345678, is_bot: false, first_name: "Ada", username: "ada" },
      chat: { id: 12345678, type: "private" },
      date: Date.parse(TIME) / 1000,
      text: "Hello",
    },
  }),
  onChat: { message: "Hello", sessionId: "sample", history: [] },
  onSchedule: { executedAt: TIME },
  onFile: { event: "created", path: "input/a.txt", name: "a.txt", size: 0, modifiedAt: TIME },
  onProcess: { event: "started", name: "program", pids: [1234], detectedAt: TIME },
  onFailure: {
    flowId: "default",
    runId: "",
    error: { code: "NODE_FAILED", message: "It went wrong." },
    failedAt: TIME,
  },
};

/** The trigger's `sample`, or else something of the shape that it would give. */
export function samplePayload(trigger: FlowNode | undefined): Json {
  const { sample, fields, inputSchema, schema, method = "POST" } = trigger?.data ?? {};
  if (sample !== undefined && sample !== null) return sample;
  if (trigger?.type === "onForm") return sampleSubmission(Array.isArray(fields) ? fields : []);
  if (trigger?.type === "onMcp") return sampleOfSchema(inputSchema ?? { type: "object" });
  if (trigger?.type === "onManual" && schema) return sampleOfSchema(schema);
  if (trigger?.type === "onHTTP" && schema)
    return sampleRequest(schema, [method].flat().map(String));
  return SAMPLES[trigger?.type ?? ""] ?? {};
}

function sampleRequest(schema: Json, methods: readonly string[]): Json {
  const method = usualMethod(methods);
  const part = checkedPart(method) ?? "body";
  return { ...REQUEST, method, body: null, [part]: sampleOfSchema(schema) };
}

function sampleSubmission(fields: Json[]): Json {
  const answers = fields.flatMap((field) => {
    const name = ownField(field, "name");
    return typeof name === "string" ? [[name, sampleAnswer(field)]] : [];
  });
  return { form_data: Object.fromEntries(answers), submitted_at: TIME };
}

function sampleAnswer(field: Json): Json {
  switch (ownField(field, "type")) {
    case "email":
      return "name@example.com";
    case "number":
      return 1;
    case "date":
      return DAY;
    case "checkbox":
      return true;
    case "file":
      return SHEET;
    case "dropdown":
      return toText(ownField(ownField(field, "options"), 0) ?? "");
    default:
      return "";
  }
}
