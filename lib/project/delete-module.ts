import { randomUUID } from "node:crypto";
import path from "node:path";
import { stemOf } from "../discovery/node-set.ts";
import { MODULE_FILE } from "../discovery/read-module-file.ts";
import { FlowError } from "../errors.ts";
import { NODE_FOLDERS } from "../security/path-scope.ts";
import { makeDataFolder } from "../store/data-folder.ts";
import { changeFiles, moveOf } from "./change-files.ts";
import { isReceipt, keptCopyOf, pruneDeleted } from "./deleted-files.ts";
import { inTurn } from "./flow-files.ts";
import type { ModuleVersion } from "./list-modules.ts";
import { contentAt, requireFreeModuleId } from "./module-files.ts";
import type { Project } from "./project.ts";

/** What it takes to bring a deleted module back. */
export interface ModuleDeletion {
  file: string;
  receipt: string;
}

/** Moves a module to `.nextviz/deleted/`. The flows that use it keep their nodes. */
export function deleteModuleFile(project: Project, module: ModuleVersion): Promise<ModuleDeletion> {
  return inTurn(project, async () => {
    const { file } = module;
    const content = await contentAt(project, module);
    makeDataFolder(project.dataFolder);
    const receipt = randomUUID();
    await changeFiles(project.root, [
      { file: keptCopyOf(project, file, receipt), after: content },
      { file, before: content },
    ]);
    await pruneDeleted(project);
    return { file, receipt };
  });
}

/** Puts the file back byte for byte, unless another module has taken its id. */
export function restoreModuleFile(project: Project, deletion: ModuleDeletion): Promise<void> {
  return inTurn(project, async () => {
    const { file, receipt } = deletion;
    const changes =
      isReceipt(receipt) && isPlaceOfModule(file)
        ? await moveOf(project.root, keptCopyOf(project, file, receipt), file)
        : [];
    if (changes.length === 0) {
      throw new FlowError("INVALID_INPUT", `No deleted copy of ${file} is kept.`);
    }
    requireFreeModuleId(project, stemOf(file));
    await changeFiles(project.root, changes);
  });
}

function isPlaceOfModule(file: string): boolean {
  const isPlain = path.posix.normalize(file) === file && !file.includes("\\");
  const isInside = NODE_FOLDERS.some((folder) => file.startsWith(`${folder}/`));
  return isPlain && isInside && MODULE_FILE.test(file);
}
