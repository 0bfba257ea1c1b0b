import { readFile } from "node:fs/promises";
import path from "node:path";
import { decodeFile, FileError } from "../data/decode-file.ts";
import type { JsonObject } from "../data/json.ts";
import { parseJsonFile } from "../data/parse-json-file.ts";
import { listNodeFiles } from "../discovery/list-node-files.ts";
import { hashOf } from "../discovery/load-flow.ts";
import { moduleSchema } from "../discovery/module-file.ts";
import { stemOf } from "../discovery/node-set.ts";
import { MODULE_FILE } from "../discovery/read-module-file.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { joinLines } from "../flow/lines.ts";
import { MODULE_PREFIX } from "../flow/module-id.ts";
import type { Problem } from "../flow/problem.ts";
import type { Project } from "./project.ts";

/** A module's file as it was when it was read. */
export interface ModuleVersion {
  file: string;
  revision: string;
}

/** One module file, however broken. */
export interface ListedModule extends ModuleVersion {
  id: string;
  /** Its JSON with `$lines` joined. Missing where that has not even a module's shape. */
  content?: JsonObject;
  problem?: Problem;
  /** The ids of the flows that have a node of it. */
  usedBy: string[];
}

export async function listModules(project: Project): Promise<ListedModule[]> {
  const { problems } = await project.registry.nodes();
  const usersOf = await findModuleUsers(project);
  return Promise.all(
    moduleFilesOf(project).map(async (file) => {
      const absolute = path.join(/* turbopackIgnore: true */ project.root, file);
      // Its problem says why a file cannot be read.
      const bytes = await readFile(absolute).catch(() => Buffer.alloc(0));
      return {
        id: stemOf(file),
        file,
        revision: hashOf(bytes),
        content: moduleJsonOf(bytes),
        problem: problems.find((each) => each.file === file),
        usedBy: usersOf(file).map(({ id }) => id),
      };
    }),
  );
}

export function moduleFilesOf({ root }: Project): string[] {
  return listNodeFiles(root).filter((file) => MODULE_FILE.test(file));
}

/** Gives the flows that use a module's file. Of two files with one id, flows use only the first. */
export async function findModuleUsers({
  registry,
}: Project): Promise<(file: string) => LoadedFlow[]> {
  const { definitions } = await registry.nodes();
  const usersByType = new Map<string, Set<LoadedFlow>>();
  for (const loaded of await registry.flows()) {
    for (const { type } of loaded.flow?.nodes ?? []) {
      usersByType.set(type, (usersByType.get(type) ?? new Set<LoadedFlow>()).add(loaded));
    }
  }
  return (file) => {
    const type = MODULE_PREFIX + stemOf(file);
    const owner = definitions.get(type)?.file ?? file;
    return owner === file ? [...(usersByType.get(type) ?? [])] : [];
  };
}

function moduleJsonOf(bytes: Uint8Array): JsonObject | undefined {
  try {
    const json = joinLines(parseJsonFile(decodeFile(bytes)));
    return moduleSchema.safeParse(json).success ? (json as JsonObject) : undefined;
  } catch (thrown) {
    if (thrown instanceof FileError) return undefined;
    throw thrown;
  }
}
