import { readFileSync } from "node:fs";
import path from "node:path";
import { decodeFile } from "../data/decode-file.ts";
import type { NodeSet } from "./node-set.ts";

/** For each type of the project's own, the text of its file and of those that it imports, by name. */
export type NodeSources = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** `nameOf` is given a file's whole path. Lines end in `\n`, however they were checked out. */
export function readNodeSources(
  nodes: NodeSet,
  root: string,
  nameOf = (file: string) => path.relative(root, file),
): NodeSources {
  const read = (source: string): [string, string][] => {
    const file = path.resolve(root, source);
    const text = textOf(file);
    return text === undefined ? [] : [[nameOf(file).replaceAll(path.sep, "/"), text]];
  };
  const uninstalled = [...nodes.uninstalled.values()].map(({ definition }) => definition);
  return new Map(
    [...nodes.definitions.values(), ...uninstalled].flatMap(({ type, file }) =>
      file ? [[type, new Map(nodes.sources.get(file)?.flatMap(read))] as const] : [],
    ),
  );
}

/** A node's sources also name files that it may come to have, and images. */
function textOf(file: string): string | undefined {
  try {
    return decodeFile(readFileSync(file)).replaceAll("\r\n", "\n");
  } catch {
    return undefined;
  }
}
