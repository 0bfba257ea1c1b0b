import path from "node:path";
import { changeFiles } from "../../project/change-files.ts";
import { exportFlow } from "../../project/export-flow.ts";
import type { Project } from "../../project/project.ts";
import { plain, type Report } from "../output.ts";

export async function exportBundle(
  project: Project,
  id: string,
  { out }: { out?: string },
): Promise<Report> {
  const text = await exportFlow(project, id);
  if (out === undefined) {
    // Down a pipe, each character must arrive as it is.
    const shown = process.stdout.isTTY ? plain(text) : text;
    return { json: JSON.parse(text), text: shown.trimEnd() };
  }
  await changeFiles(path.resolve(), [{ file: out, after: Buffer.from(text) }]);
  return { json: { id, file: out }, text: `Exported ${id} to ${plain(out)}.` };
}
