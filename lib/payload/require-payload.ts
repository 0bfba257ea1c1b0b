import { isRecord, type Json, ownField } from "../data/json.ts";
import { type Checker, mismatchBy } from "../data/json-schema.ts";
import { FlowError } from "../errors.ts";
import { checkedPart, usualMethod } from "./checked-part.ts";
import { faultOfPayloadSchema } from "./fault-of-payload-schema.ts";
import { linearValidator } from "./linear-validator.ts";

const validators = new WeakMap<object, Checker>();
/** The schema that a request was found to fit at the door, so that its trigger need not look again. */
const fitted = new WeakMap<object, Json>();

/** False where a project's own copy of a trigger means something else by `schema`. */
export function isPayloadSchema(schema: Json): boolean {
  return validators.has(schema as object) || faultOfPayloadSchema(schema) === undefined;
}

/** Gives the payload back, or throws `INVALID_INPUT` with the fields that do not fit. */
export function requirePayload(payload: Json, schema: Json): Json {
  requireFit(payload, schema, []);
  return payload;
}

/** The same for the output of a webhook that takes these methods: its `body`, or a GET's `query`. */
export function requireRequest(request: Json, schema: Json, methods: readonly string[]): Json {
  if (isRecord(request) && fitted.get(request) === schema) return request;
  const named = methods.find((method) => method === ownField(request, "method"));
  const part = checkedPart(named ?? usualMethod(methods));
  if (part === undefined) return request;

  const value = ownField(request, part) as Json | undefined;
  const advice = value === undefined ? ` Give the payload as { "${part}": … }.` : "";
  requireFit(value ?? (part === "query" ? {} : null), schema, [part], advice);
  if (isRecord(request)) fitted.set(request, schema);
  return request;
}

function requireFit(value: Json, schema: Json, within: readonly string[], advice = ""): void {
  const mismatch = mismatchBy(validatorOf(schema), value, within);
  if (mismatch === undefined) return;
  throw new FlowError("INVALID_INPUT", `The input does not fit the schema. ${mismatch}${advice}`);
}

function validatorOf(schema: Json): Checker {
  const known = validators.get(schema as object);
  if (known) return known;
  // Validation has seen to this, except in a project's own copy of a trigger.
  const fault = faultOfPayloadSchema(schema);
  if (fault) throw new FlowError("INVALID_FLOW", `"schema": ${fault.message}`);
  const validator = linearValidator(schema);
  validators.set(schema as object, validator);
  return validator;
}
