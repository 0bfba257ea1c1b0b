import type { Relation } from "../relation.ts";
import { hasLongList } from "./conditions/is-in.ts";
import { traitsOf } from "./written/expression.ts";

/** Whether each row depends on one row of a file alone, so that the rows come in order for free. */
export function isStream(relation: Relation): boolean {
  if (relation.kind !== "derived") return true;
  const { operation, inputs } = relation;
  if (!inputs.every(isStream)) return false;
  if (operation.op === "filter") return !hasLongList(operation.conditions);
  if (operation.op === "map") return !Object.values(traitsOf(operation.fields)).includes(true);
  return operation.op === "select" || operation.op === "concat";
}
