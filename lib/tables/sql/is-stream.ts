import type { Operation } from "../operation.ts";
import type { Relation } from "../relation.ts";
import { hasLongList } from "./conditions/is-in.ts";
import { traitsOf } from "./written/expression.ts";

/** Whether each row depends on one row of a file alone, so that the rows come in order for free. */
export function isStream(relation: Relation): boolean {
  if (relation.kind !== "derived") return true;
  return goesRowByRow(relation.operation) && relation.inputs.every(isStream);
}

export function goesRowByRow(operation: Operation): boolean {
  if (operation.op === "filter") return !hasLongList(operation.conditions);
  if (operation.op === "map") return !Object.values(traitsOf(operation.fields)).includes(true);
  return operation.op === "select" || operation.op === "concat";
}
