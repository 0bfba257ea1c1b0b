import type { Relation } from "../relation.ts";
import { goesRowByRow } from "./is-stream.ts";

/** Whether it is sure that no join in the relation's query, not even a hidden one, reads a `LIMIT`. */
export function limitsComeLast(relation: Relation): boolean {
  if (relation.kind !== "derived") return true;
  const isLast = ["limit", "sort", "select"].includes(relation.operation.op);
  return isLast ? relation.inputs.every(limitsComeLast) : hasNoLimit(relation);
}

function hasNoLimit(relation: Relation): boolean {
  if (relation.kind !== "derived") return true;
  const { operation, inputs } = relation;
  const isPlain = ["join", "group", "sort"].includes(operation.op) || goesRowByRow(operation);
  return isPlain && inputs.every(hasNoLimit);
}
