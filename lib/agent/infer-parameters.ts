import { isRecord, type JsonObject, ownField } from "../data/json.ts";
import { portsOf } from "../flow/subflows.ts";
import { describeNode } from "../node/describe-node.ts";
import type { Plan, PlannedNode } from "../runtime/plan/plan.ts";
import { isOneExpression, type PlacedTemplate } from "../runtime/templates/compile-settings.ts";
import { GLOBALS, type Hole, isHole } from "../runtime/templates/parse-template.ts";
import { SCOPE_NAMES } from "../runtime/templates/scope.ts";
import { type Reads, readsOfCode } from "../sandbox/script-reads.ts";

interface Parameter {
  name: string;
  isRequired: boolean;
  schema: JsonObject;
}

/** The schema of a tool's arguments, as its flow states it, or from the fields that it is seen to read. */
export function inferParameters(tool: PlannedNode, subflow: Plan | undefined): JsonObject {
  const { type, data } = subflow?.triggers[0]?.node ?? {};
  if (type === "onMcp" && isRecord(data?.inputSchema)) return data.inputSchema;
  if (type === "onManual" && isRecord(data?.schema) && data.schema.type === "object") {
    return data.schema;
  }

  const read = subflow ? parametersOfFlow(subflow) : fieldsRead(tool, "input");
  const schemas = new Map<string, JsonObject>();
  for (const { name, schema } of read) schemas.set(name, { ...schema, ...schemas.get(name) });
  const required = new Set(read.filter(({ isRequired }) => isRequired).map(({ name }) => name));
  return { type: "object", properties: Object.fromEntries(schemas), required: [...required] };
}

/** Its named inputs, and what its nodes read of its payload. */
function parametersOfFlow({ flow, nodes }: Plan): Parameter[] {
  const named = portsOf(flow).inputs.map((name) => ({ name, isRequired: true, schema: {} }));
  const first = nodes.filter(({ incoming }) =>
    incoming.every(({ parent }) => parent.definition.trigger),
  );
  // A later node may be on a branch that is not taken.
  const later = nodes.flatMap((each) => fieldsRead(each, "trigger")).map(optional);
  return [...named, ...first.flatMap((each) => fieldsRead(each, "input")), ...later];
}

function fieldsRead(planned: PlannedNode, source: "input" | "trigger"): Parameter[] {
  const { node, settings } = planned;
  const inTemplates = settings.allTemplates.flatMap((placed) =>
    placed.template.filter(isHole).flatMap((hole) => {
      const fields = fieldsOfHole(hole, source);
      const schema = isWholeField(hole, source) ? schemaOfSetting(planned, placed) : {};
      return fields.map((field) => ({ ...field, schema }));
    }),
  );
  const code = node.type === "code" && typeof node.data.code === "string" ? node.data.code : "";
  return [...inTemplates, ...fieldsOf(readsOfCode(code), source).map(guessed)];
}

/** A plain path fails without its field. An expression may have a default. */
function fieldsOfHole(hole: Hole, source: string): Parameter[] {
  if (hole.kind === "placeholder") return [];
  const isBareField = (name: string) =>
    source === "input" && name !== "secrets" && !SCOPE_NAMES.includes(name);
  if (hole.kind === "script") {
    const bare = [...hole.reads].flatMap(([name, { declared }]) =>
      isBareField(name) && !declared && !GLOBALS.has(name) ? [name] : [],
    );
    return [...fieldsOf(hole.reads, source), ...bare].map(guessed);
  }
  const names = isBareField(hole.root) ? [hole.root] : fieldsOf(hole.reads, source);
  const isRequired = !hole.steps.some((step) => step.optional);
  return names.map((name) => ({ name, isRequired, schema: {} }));
}

function fieldsOf(reads: Reads, source: string): string[] {
  const use = reads.get(source);
  return use && !use.declared ? [...use.fields] : [];
}

function isWholeField(hole: Hole, source: string): boolean {
  return hole.kind === "path" && hole.steps.length === (hole.root === source ? 1 : 0);
}

/** An argument that is all of a setting must be what that setting takes. */
function schemaOfSetting({ definition }: PlannedNode, placed: PlacedTemplate): JsonObject {
  if (!isOneExpression(placed.template)) return {};
  const setting = ownField(describeNode(definition).settings.properties, placed.setting);
  const facts = ["type", "enum", "description"].map((key) => [key, ownField(setting, key)]);
  return Object.fromEntries(facts.filter(([, value]) => value !== undefined));
}

function guessed(name: string): Parameter {
  return { name, isRequired: false, schema: {} };
}

function optional(parameter: Parameter): Parameter {
  return { ...parameter, isRequired: false };
}
