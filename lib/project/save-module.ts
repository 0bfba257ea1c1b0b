import path from "node:path";
import { FileError } from "../data/decode-file.ts";
import type { Json, JsonObject } from "../data/json.ts";
import { parseJsonFile } from "../data/parse-json-file.ts";
import { moduleNode } from "../discovery/module-node.ts";
import { stemOf } from "../discovery/node-set.ts";
import { FlowError } from "../errors.ts";
import { joinLines, splitLines } from "../flow/lines.ts";
import { MODULE_PREFIX, moduleFileOf, objectionToModuleId } from "../flow/module-id.ts";
import { writeFlow } from "../flow/write-flow.ts";
import { changeFiles, contentOf, type FileChange } from "./change-files.ts";
import { inTurn } from "./flow-files.ts";
import { findModuleUsers, type ModuleVersion } from "./list-modules.ts";
import { contentAt, refuseSecretsIn, requireFreeModuleId } from "./module-files.ts";
import { withModulesRenamed } from "./place-modules.ts";
import type { Project } from "./project.ts";
import { contentAsLoaded } from "./rename-flow.ts";
import { StateError } from "./state-error.ts";

export interface ModuleSave {
  id: string;
  /** The whole of the file. */
  json: string;
  /** What it replaces. Under another id, that file is moved and its flows follow. */
  base?: ModuleVersion;
}

const MODULE_KEYS = ["$schema", "name", "icon", "description", "parameters", "code"];
const PARAMETER_KEYS = "name displayName description type options default required".split(" ");

/** Writes a module that can be loaded, and never over another or over a newer version. */
export function saveModuleFile(project: Project, { id, json, base }: ModuleSave): Promise<void> {
  return inTurn(project, async () => {
    const before = base && (await contentAt(project, base));
    const keepsFile = base !== undefined && stemOf(base.file) === id;
    const file = keepsFile ? base.file : newFileOf(project, id, base?.file);
    const module = readModule(file, json);
    await refuseSecretsIn(project, [{ file, json: module }]);

    const after = Buffer.from(writeModule(module));
    const changes: FileChange[] = [{ file, before: keepsFile ? before : undefined, after }];
    if (base && !keepsFile) {
      changes.push({ file: base.file, before }, ...(await followRename(project, base.file, id)));
    }
    await changeFiles(project.root, changes);
  });
}

function newFileOf(project: Project, id: string, oldFile: string | undefined): string {
  const objection = objectionToModuleId(id);
  if (objection) throw new FlowError("INVALID_INPUT", `"${id}" cannot be used. ${objection}`);
  requireFreeModuleId(project, id, oldFile);
  return moduleFileOf(id, oldFile && path.posix.dirname(oldFile));
}

function readModule(file: string, json: string): JsonObject {
  try {
    moduleNode(file, json);
    return joinLines(parseJsonFile(json)) as JsonObject;
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    throw new FlowError("INVALID_INPUT", `${file}: ${thrown.message}`);
  }
}

/** The one way that a module is written: known keys first, in one order, and text by its lines. */
function writeModule(module: JsonObject): string {
  const ordered = inOrder(module, MODULE_KEYS);
  if (Array.isArray(ordered.parameters)) {
    const parameters = ordered.parameters as JsonObject[];
    ordered.parameters = parameters.map((each) => inOrder(each, PARAMETER_KEYS));
  }
  return `${JSON.stringify(splitLines(ordered), null, 2)}\n`;
}

function inOrder(object: JsonObject, keys: readonly string[]): JsonObject {
  const rank = ([key]: [string, Json]) => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return Object.fromEntries(Object.entries(object).sort((a, b) => rank(a) - rank(b)));
}

async function followRename(project: Project, file: string, id: string): Promise<FileChange[]> {
  const { root, registry } = project;
  const oldId = stemOf(file);
  for (const { flow, file: flowFile } of await registry.flows()) {
    if (flow || !(await contentOf(root, flowFile))?.includes(`"${MODULE_PREFIX}${oldId}"`))
      continue;
    const message = `${flowFile} uses the module but cannot be read. Repair it, or keep the id.`;
    throw new StateError("CONFLICT", message);
  }

  const changes: FileChange[] = [];
  const usersOf = await findModuleUsers(project);
  for (const user of usersOf(file)) {
    if (!user.flow) continue;
    const renamed = withModulesRenamed(user.flow, [{ statedName: oldId, name: id }]);
    const before = await contentAsLoaded(root, user);
    changes.push({ file: user.file, before, after: Buffer.from(writeFlow(renamed)) });
  }
  return changes;
}
