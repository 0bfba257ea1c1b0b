import { isRecord, type Json, type JsonObject, mapValues } from "../data/json.ts";
import type { NodeContext } from "../node/node-context.ts";
import type { SqlText } from "./operation.ts";
import { sourcesOf } from "./sql/written/query.ts";
import { withLiterals } from "./sql/written/with-literals.ts";
import { isTable, type Table } from "./table.ts";

type Parts = NodeContext["parts"];

export interface MapSettings {
  fields: Record<string, unknown>;
  rename: Record<string, string>;
}

export function deriveByQuery(input: Json, ctx: NodeContext): Promise<Table> {
  const query = ctx.parts("query") ?? [];
  const { refs, input: use } = sourcesOf(query);
  const readsInput = use === "yes" || (use === "maybe" && (isTable(input) || isRows(input)));
  const inputs = [...refs.map((id) => ctx.tables.ref(id)), ...(readsInput ? [input] : [])];
  return ctx.tables.derive({ op: "sql", query, refs }, inputs);
}

export function deriveByMap(settings: MapSettings, input: Json, ctx: NodeContext): Promise<Table> {
  const fields = expressionsOf(settings.fields, (setting) => ctx.parts(setting));
  return ctx.tables.derive({ op: "map", fields, rename: settings.rename }, [input]);
}

/** With each value as a literal, so that an approver's edit does not turn it into code. */
export function sqlForApproval({ query, fields }: JsonObject, parts: Parts): JsonObject {
  if (isRecord(fields)) return { fields: mapValues(expressionsOf(fields, parts), withLiterals) };
  return query === undefined ? {} : { query: withLiterals(parts("query") ?? []) };
}

/** Only text that the author wrote is code. Fields that all come from data are values. */
function expressionsOf(fields: MapSettings["fields"], parts: Parts): Record<string, SqlText> {
  const areFromData = parts("fields") !== undefined;
  return mapValues(fields, (value, name) => {
    const asValue = [{ value: value as Json }];
    if (areFromData || typeof value !== "string") return asValue;
    return parts(`fields.${name}`) ?? [value];
  });
}

function isRows(input: Json): boolean {
  return Array.isArray(input) && input.every(isRecord);
}
