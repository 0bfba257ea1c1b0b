import { PASS_INPUT_ON } from "../../node/pass-input-on.ts";
import { columnsAfterRows, type RowFields } from "../../node/per-row.ts";
import type { ReadOptions } from "../files/file-source.ts";
import { deriveShape } from "./derive-shape.ts";
import { listShape } from "./list-shape.ts";
import { type Shape, stampFor, withoutRows } from "./shape.ts";
import type { Visit } from "./visit.ts";
import { WrittenSettings } from "./written-settings.ts";

/** What is known of the table that a node gives. */
export async function shapeOfNode(visit: Visit): Promise<Shape> {
  const { node, definition } = visit.planned;
  const { table: role, perRow } = definition;
  if (node.active === false) return { obstacle: `"${node.id}" is switched off.` };
  if (node.bypass || PASS_INPUT_ON.has(node.type)) return visit.input;
  if (perRow) return shapeAfterRows(visit, perRow);
  switch (role) {
    case undefined:
      return node.type === "set" ? listShape(visit.planned) : {};
    case "read":
      return fileShape(visit);
    case "rows":
    case "write":
    case "custom":
      return {};
    case "pull":
      await deriveShape(visit, role);
      return {};
    default:
      return deriveShape(visit, role);
  }
}

async function fileShape(visit: Visit): Promise<Shape> {
  const { planned, probe } = visit;
  if (visit.hasErrors) return { obstacle: visit.mendFirst };
  const settings = new WrittenSettings(planned);
  const { path, keepTable: _, ...options } = settings.values;
  if (!settings.isLiteral || typeof path !== "string") return {};
  const file = await visit.findFile(path);
  if (!("file" in file)) return file;

  const job = { task: "open" as const, file, options: options as ReadOptions, reads: [file] };
  const { source, columns } = await probe.recall(job);
  const relation = { kind: "file" as const, nodeId: planned.node.id, source, columns };
  return { columns, recipe: { relation, reads: [file], stamp: stampFor(job), partCount: 1 } };
}

function shapeAfterRows({ planned, input }: Visit, fields: RowFields): Shape {
  const { runs } = planned.node.data;
  const isPerRow = runs === "per_row" || (runs !== "once" && !input.isList);
  return withoutRows(
    isPerRow && input.columns ? columnsAfterRows(input.columns, fields) : undefined,
    [input],
  );
}
