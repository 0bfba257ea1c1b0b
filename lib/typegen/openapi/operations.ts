import type { WebhookSettings } from "../../../nodes/input/on-http.ts";
import { type Json, type JsonObject, mapValues } from "../../data/json.ts";
import { FORM } from "../../http/media-type.ts";
import { checkedPart } from "../../payload/checked-part.ts";
import { fieldsOf, requiredOf, typesOf } from "../../payload/schema-fields.ts";
import type { Plan, PlannedNode } from "../../runtime/plan/plan.ts";
import { formSchemaOf } from "../form-schema.ts";
import type { Components } from "./components.ts";
import { responsesOf } from "./responses.ts";
import { schemesOf } from "./security.ts";

const ROOT = { $ref: "#" };

/** A webhook's or a form's operation for each of these methods, keyed as in a path item. */
export function operationsOf(
  trigger: PlannedNode,
  plan: Plan,
  methods: readonly string[],
  components: Components,
): JsonObject {
  const { id, name, description } = plan.flow;
  const { node } = trigger;
  const isForm = node.type === "onForm";
  const { auth, schema: stated } = node.data as WebhookSettings;
  const schema = isForm ? formSchemaOf(trigger) : stated;
  const move = schema === undefined ? undefined : components.add(schema, [id, node.id, "input"]);
  const schemes = auth && schemesOf(auth);
  Object.assign(components.securitySchemes, schemes);

  const requestFor = (method: string): JsonObject => {
    const part = checkedPart(method);
    if (schema === undefined || !move) {
      const usuallyHasBody = part === "body" && method !== "DELETE";
      return usuallyHasBody
        ? { requestBody: { content: { "application/json": { schema: {} } } } }
        : {};
    }
    if (part === "query") return { parameters: queryParameters(schema, move) };
    return part ? { requestBody: requestBody(schema, move(ROOT), isForm) } : {};
  };
  const operations = methods.map((method) => [
    method.toLowerCase(),
    {
      operationId: components.names.take([method.toLowerCase(), id, node.id]),
      summary: node.label ?? name ?? id,
      ...(description && { description }),
      tags: [id],
      security: schemes ? [mapValues(schemes, () => [])] : [],
      ...requestFor(method),
      responses: responsesOf(trigger, plan),
    },
  ]);
  return Object.fromEntries(operations);
}

function queryParameters(root: Json, move: (part: Json) => Json): Json[] {
  const required = requiredOf(root).map(String);
  const fields = fieldsOf(root);
  return [...new Set([...fields.keys(), ...required])].map((name) => {
    const [first = {}, ...others] = (fields.get(name) ?? []).map(move);
    const schema = others.length > 0 ? { anyOf: [first, ...others] } : first;
    return { name, in: "query", required: required.includes(name), schema };
  });
}

function requestBody(root: Json, schema: Json, isForm: boolean): JsonObject {
  const fields = [...fieldsOf(root).values()];
  // A form can carry only fields that are not nested.
  const isFlat = fields.length > 0 && fields.every((each) => !mayNest(each, root));
  const types = ["application/json", ...(isForm || isFlat ? [FORM, "multipart/form-data"] : [])];
  return {
    required: !typesOf([root], root).has("null"),
    content: Object.fromEntries(types.map((type) => [type, { schema }])),
  };
}

function mayNest(schemas: readonly Json[], root: Json): boolean {
  const types = typesOf(schemas, root);
  return types.size === 0 || types.has("object") || types.has("array");
}
