import { FlowError } from "../../errors.ts";
import { untyped } from "../columns/column.ts";
import type { ReadOptions } from "../files/file-source.ts";
import { type Shape, stampFor } from "./shape.ts";
import type { Visit } from "./visit.ts";
import { WrittenSettings } from "./written-settings.ts";

export async function fileShape(visit: Visit): Promise<Shape> {
  const { planned, probe } = visit;
  if (visit.hasErrors) return { obstacle: visit.mendFirst };
  const settings = new WrittenSettings(planned);
  const { path, keepTable: _, ...stated } = settings.values;
  if (!settings.isLiteral || typeof path !== "string") return {};
  const file = await visit.findFile(path);
  if (!("file" in file)) return file;

  const open = (options: ReadOptions) =>
    probe.recall({ task: "open", file, options, reads: [file] });
  try {
    const { source, columns } = await open(stated);
    const relation = { kind: "file" as const, nodeId: planned.node.id, source, columns };
    const stamp = stampFor([file, stated]);
    return { columns, recipe: { relation, reads: [file], stamp, partCount: 1 } };
  } catch (thrown) {
    const isFault = thrown instanceof FlowError && thrown.code === "INVALID_INPUT";
    if (!isFault || stated.types === undefined) throw thrown;
    // If it opens without them, "types" is at fault, and the editor needs the names to mend it.
    const { columns } = await open({ ...stated, types: undefined });
    visit.report({ setting: "types", message: thrown.message });
    return { columns: columns.map(untyped), obstacle: visit.mendFirst };
  }
}
