import type { FormField, FormSettings } from "../../nodes/input/on-form.ts";
import type { JsonObject } from "../data/json.ts";
import type { PlannedNode } from "../runtime/plan/plan.ts";
import { objectSchema, TEXT } from "./object-schema.ts";

/** The answers to an `onForm` node, as they are in `form_data` and may be sent as JSON. */
export function formSchemaOf({ fixedSettings }: PlannedNode): JsonObject {
  const { fields = [] } = (fixedSettings ?? {}) as Partial<FormSettings>;
  return objectSchema(
    Object.fromEntries(fields.map((field) => [field.name, fieldSchema(field)])),
    fields.filter(({ required }) => required).map(({ name }) => name),
  );
}

function fieldSchema(field: FormField): JsonObject {
  const answer = answerSchema(field);
  const mayBeNull = !field.required && field.type !== "checkbox";
  return {
    ...(field.label && { description: field.label }),
    ...(mayBeNull ? { anyOf: [answer, { type: "null" }] } : answer),
  };
}

function answerSchema({ type, options = [], required }: FormField): JsonObject {
  switch (type) {
    case "number":
      return { type };
    case "checkbox":
      return { type: "boolean", ...(required && { const: true }) };
    case "dropdown":
      return { ...TEXT, enum: options };
    case "email":
    case "date":
    case "password":
      return { ...TEXT, format: type };
    default:
      return TEXT;
  }
}
