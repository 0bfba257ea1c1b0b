import { FileError } from "../../../data/decode-file.ts";

/** YAML with its aliases followed. The `line` of a map's entry is that of its key. */
export type Tree = { line: number; isAnchored?: boolean } & (
  | { kind: "map"; entries: Entries }
  | { kind: "list"; items: Tree[] }
  | Scalar
);

export interface Scalar {
  kind: "scalar";
  /** What YAML 1.2 makes of it. */
  value: string | number | boolean | null;
  /** Its text, which a number's value may not give back. */
  text: string;
  isFolded?: boolean;
}

export type Entries = Map<string, Tree>;

export function textAt(line: number, text: string): Tree {
  return { kind: "scalar", value: text, text, line };
}

/** A key with nothing after it. */
export function isBlank(tree: Tree): boolean {
  return tree.kind === "scalar" && tree.value === null;
}

/** A copy, since an alias shares what it names. `shape` says what else would be right. */
export function entriesOf(tree: Tree | undefined, shape: string): Entries {
  if (!tree || isBlank(tree)) return new Map();
  if (tree.kind !== "map") throw new FileError(shape, tree.line);
  return new Map(tree.entries);
}

export function textOf(tree: Tree | undefined): string | undefined {
  return tree?.kind === "scalar" && !isBlank(tree) ? tree.text : undefined;
}

/** Removes an entry, and gives it. */
export function take(entries: Entries, key: string): Tree | undefined {
  const tree = entries.get(key);
  entries.delete(key);
  return tree;
}

/** Adds an entry that may have been written in another place or spelling too. */
export function putOnce(entries: Entries, key: string, tree: Tree): void {
  const earlier = entries.get(key);
  if (earlier) {
    throw new FileError(`"${key}" is also set on line ${earlier.line}. Keep one.`, tree.line);
  }
  entries.set(key, tree);
}

/** The line of what a path leads to or, where that is missing, of what should hold it. */
export function lineIn(tree: Tree, [key, ...rest]: readonly PropertyKey[]): number {
  if (key === undefined || tree.kind === "scalar") return tree.line;
  const child = tree.kind === "map" ? tree.entries.get(String(key)) : tree.items[Number(key)];
  return child ? lineIn(child, rest) : tree.line;
}
