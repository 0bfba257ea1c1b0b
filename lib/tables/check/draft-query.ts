import { mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { mapParts } from "../engine/relation-parts.ts";
import { ListColumns } from "../run/list-columns.ts";
import type { Query } from "../run/table-query.ts";
import { lineOf } from "../run/write-list.ts";
import type { FollowedTables } from "./follow-tables.ts";
import { literalRows } from "./list-shape.ts";
import type { Recipe } from "./shape.ts";

/** Lends `work` a recipe as a query. Its literal lists are in temporary files for that long. */
export async function withDraftQuery<Result>(
  { nodes }: FollowedTables,
  recipe: Recipe,
  work: (query: Query) => Promise<Result>,
): Promise<Result> {
  const made = await mkdtemp(path.join(/* turbopackIgnore: true */ tmpdir(), "nextviz-preview-"));
  try {
    const folder = await realpath(/* turbopackIgnore: true */ made);
    const reads = [...recipe.reads];
    const relation = await mapParts(recipe.relation, async (part) => {
      const source = nodes.get(part.nodeId);
      if (part.kind !== "kept" || !source) return part;
      const seen = new ListColumns();
      const lines = literalRows(source.planned)?.map((row, at) => lineOf(row, at + 1, seen));
      const file = path.join(/* turbopackIgnore: true */ folder, `${reads.length}.ndjson`);
      await writeFile(file, lines?.join("") ?? "");
      reads.push({ file, name: `the list of "${part.nodeId}"`, nodeId: part.nodeId });
      return { ...part, file };
    });
    return await work({ relation, reads });
  } finally {
    await rm(made, { recursive: true, force: true });
  }
}
