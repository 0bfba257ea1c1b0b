import { PASS_INPUT_ON } from "../../node/pass-input-on.ts";
import { deriveShape } from "./derive-shape.ts";
import { fileShape } from "./file-shape.ts";
import { handlesSent } from "./handles-sent.ts";
import { listShape } from "./list-shape.ts";
import { shapeAfterRows } from "./per-row-shape.ts";
import type { Shape } from "./shape.ts";
import type { Visit } from "./visit.ts";

/** What is known of the table that a node gives. */
export async function shapeOfNode(visit: Visit): Promise<Shape> {
  const { node, definition } = visit.planned;
  const { table: role, perRow } = definition;
  if (node.active === false) return { obstacle: `"${node.id}" is switched off.` };
  if (node.bypass || PASS_INPUT_ON.has(node.type)) return visit.input;
  for (const finding of handlesSent(visit.planned)) visit.report(finding);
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
