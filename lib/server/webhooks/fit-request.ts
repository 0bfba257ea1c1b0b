import { isRecord, type Json, type JsonObject } from "../../data/json.ts";
import { FORM, parseMediaType } from "../../http/media-type.ts";
import { checkedPart } from "../../payload/checked-part.ts";
import { readTextFields } from "../../payload/read-text-fields.ts";
import { isPayloadSchema, requireRequest } from "../../payload/require-payload.ts";

/** A request's payload with its text read as the webhook's `schema` asks. Throws `INVALID_INPUT`. */
export function fitRequest(request: Request, payload: JsonObject, schema: Json): JsonObject {
  const part = checkedPart(request.method);
  if (part === undefined || !isPayloadSchema(schema)) return payload;
  const sent = payload[part];
  const isText = isRecord(sent) && (part === "query" || isForm(request, payload));
  const read = isText ? { ...payload, [part]: readTextFields(sent, schema) } : payload;
  requireRequest(read, schema, [request.method]);
  return read;
}

function isForm({ headers }: Request, { rawBody }: JsonObject): boolean {
  const { essence } = parseMediaType(headers.get("content-type"));
  // `curl -d` calls JSON a form too.
  const isJson = typeof rawBody === "string" && /^\s*\{/.test(rawBody);
  return essence === "multipart/form-data" || (essence === FORM && !isJson);
}
