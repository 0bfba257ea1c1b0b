import { isRecord, type Json, type JsonObject } from "../../data/json.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import { labelOf, untyped } from "../columns/column.ts";
import { ListColumns } from "../run/list-columns.ts";
import { type Shape, stampFor } from "./shape.ts";

/** The rows that a `set` node spells out, if its value is a list of objects. */
export function literalRows({ node, incoming }: PlannedNode): JsonObject[] | undefined {
  const { value } = node.data;
  const isRow = (each: Json): each is JsonObject => isRecord(each);
  const isFed = incoming.some(({ setting }) => setting === "value");
  return !isFed && Array.isArray(value) && value.every(isRow) ? value : undefined;
}

export function listShape(planned: PlannedNode): Shape {
  const rows = literalRows(planned);
  if (!rows) return {};
  const seen = new ListColumns();
  for (const row of rows) for (const [key, value] of Object.entries(row)) seen.see(key, value);

  const templated = new Set(planned.settings.templates.map(({ path: [, , key] }) => key));
  const columns = seen.columns.map((each) => (templated.has(labelOf(each)) ? untyped(each) : each));
  if (templated.size > 0) return { columns, isList: true };
  const nodeId = planned.node.id;
  const relation = { kind: "kept" as const, nodeId, columns, file: "", rowCount: rows.length };
  return {
    columns,
    isList: true,
    recipe: { relation, reads: [], stamp: stampFor(rows), partCount: 1 },
  };
}
