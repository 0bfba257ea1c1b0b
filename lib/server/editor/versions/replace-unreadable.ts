import { copyFile } from "node:fs/promises";
import path from "node:path";
import { writeAtomically } from "../../../data/write-atomically.ts";
import { findFlow } from "../../../discovery/find-flow.ts";
import { FlowError } from "../../../errors.ts";
import { writeFlow } from "../../../flow/write-flow.ts";
import { inTurn } from "../../../project/flow-files.ts";
import type { Project } from "../../../project/project.ts";
import { StateError } from "../../../project/state-error.ts";
import type { Replaced } from "../version-protocol.ts";
import { compareVersion } from "./compare-version.ts";

/** Restores a version over a file that is no flow. Undo cannot hold that, so a copy is kept. */
export async function replaceUnreadable(
  project: Project,
  id: string,
  hash: string,
  revision: string,
): Promise<Replaced> {
  const { flow, fault = "" } = (await compareVersion(project, id, hash, "now")).version;
  if (!flow) throw new FlowError("INVALID_INPUT", fault);

  return inTurn(project, async () => {
    const current = await findFlow(project.registry, id);
    if (current.revision === "") {
      const message = `${current.file} is too large, or is a link that leads out. Move it away.`;
      throw new StateError("CONFLICT", message);
    }
    if (current.flow || current.revision !== revision) {
      throw new StateError("CONFLICT", `${current.file} has changed since this was shown.`);
    }
    const copy = `${current.file}.${revision.slice(0, 7)}.orig`;
    const pathOf = (file: string) => path.join(/* turbopackIgnore: true */ project.root, file);
    await copyFile(pathOf(current.file), pathOf(copy));
    await writeAtomically(pathOf(current.file), writeFlow(flow));
    return { copy };
  });
}
