import { columnsAfterRows, type RowFields } from "../../node/per-row.ts";
import { type Hole, isHole } from "../../runtime/templates/parse-template.ts";
import { SCOPE_NAMES } from "../../runtime/templates/scope.ts";
import { ColumnCheck } from "../columns/column-check.ts";
import { type Shape, withoutRows } from "./shape.ts";
import type { Visit } from "./visit.ts";

/** Of a node that can run once a row. Its templates then read the row, and so name columns. */
export function shapeAfterRows({ planned, input, report }: Visit, fields: RowFields): Shape {
  const { runs } = planned.node.data;
  const isPerRow = runs === "per_row" || (runs !== "once" && !input.isList);
  if (!isPerRow || !input.columns) return withoutRows(undefined, [input]);

  const check = new ColumnCheck();
  for (const { setting, template } of planned.settings.templates) {
    const names = new Set(template.filter(isHole).flatMap((hole) => columnNamedBy(hole) ?? []));
    for (const name of names) check.find(input.columns, name, setting);
  }
  for (const fault of check.faults) report(fault);
  return withoutRows(columnsAfterRows(input.columns, fields), [input]);
}

/** Only of a plain path: an expression may allow for a column that is missing. */
function columnNamedBy(hole: Hole): string | undefined {
  if (hole.kind !== "path" || hole.steps.some(({ optional }) => optional)) return undefined;
  if (hole.root === "input") return hole.steps[0]?.key;
  return hole.root === "secrets" || SCOPE_NAMES.includes(hole.root) ? undefined : hole.root;
}
