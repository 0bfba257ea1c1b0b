import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { decodeFile } from "../data/decode-file.ts";
import type { NodeSet } from "../discovery/node-set.ts";
import type { Destination } from "../flow/import/conversion.ts";
import { describeNode } from "../node/describe-node.ts";
import { normalizePath, whyForbidden } from "../security/path-scope.ts";

/** What a converter may ask of a project. */
export function destinationIn(root: string, nodes: NodeSet): Omit<Destination, "flowId"> {
  return {
    typeOf(type) {
      const definition = nodes.definitions.get(type);
      return definition && describeNode(definition);
    },
    textOf: (name) =>
      isReadable(root, name) ? decodeFile(readFileSync(at(root, name))) : undefined,
  };
}

export function isReadable(root: string, file: string): boolean {
  if (whyForbidden("read", normalizePath(file))) return false;
  try {
    return statSync(at(root, file)).isFile();
  } catch {
    return false;
  }
}

function at(root: string, file: string): string {
  return path.join(/* turbopackIgnore: true */ root, file);
}
