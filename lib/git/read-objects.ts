import type { Repository } from "./repository.ts";
import { runGit } from "./run-git.ts";

export interface TreeEntry {
  /** From the repository's top. */
  file: string;
  /** The id of its content. A link's content is its target. */
  blob: string;
  isLink: boolean;
}

const ENTRY = /^(\d+) blob (\w+)\t(.+)$/s;
const HEADER = /^[\da-f]+ (\w+) (\d+)$/;

/** Every file of a commit. Those of a submodule are not among them. */
export async function listFiles({ top }: Repository, commit: string): Promise<TreeEntry[]> {
  const listing = String(await runGit(top, ["ls-tree", "-r", "-z", commit]));
  return listing.split("\0").flatMap((line) => {
    const [, mode, blob, file] = ENTRY.exec(line) ?? [];
    return blob && file ? [{ file, blob, isLink: mode === "120000" }] : [];
  });
}

/**
 * The content of many files, from one process. Each is named by its blob's id, or as
 * `<commit>:<path from the top>`. One that is not there is `undefined`.
 */
export async function readBlobs(
  { top }: Repository,
  names: readonly string[],
): Promise<(Buffer | undefined)[]> {
  if (names.length === 0) return [];
  // Git reads a name a line, and gives "missing" for an empty one.
  const input = names.map((name) => (/[\n\r\0]/.test(name) ? "\n" : `${name}\n`)).join("");
  const output = await runGit(top, ["cat-file", "--batch"], input);
  let at = 0;
  return names.map(() => {
    const start = output.indexOf("\n", at) + 1;
    const [, type, size] = HEADER.exec(output.toString("latin1", at, start - 1)) ?? [];
    at = size === undefined ? start : start + Number(size) + 1;
    return type === "blob" ? output.subarray(start, at - 1) : undefined;
  });
}
