import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { readBlobs, type TreeEntry } from "./read-objects.ts";
import type { Repository } from "./repository.ts";
import { GitError } from "./run-git.ts";

/** Git would refuse to check these out, but a commit can be made to hold them. */
const UNSAFE_PATH = /(^|[\\/])(\.\.|\.git)([\\/]|$)/i;

/**
 * Writes files of a commit into an empty folder, which stands for the repository's top. `borrowed`
 * are paths that git does not keep, such as `node_modules`. They link to the working tree.
 */
export async function copyRevision(
  repository: Repository,
  entries: readonly TreeEntry[],
  borrowed: readonly string[],
  folder: string,
): Promise<void> {
  const { top } = repository;
  const safe = entries.filter(({ file }) => !UNSAFE_PATH.test(file));
  const blobs = await readBlobs(
    repository,
    safe.map(({ blob }) => blob),
  );
  const links = borrowed.map((file) => ({ file, target: path.join(top, file) }));

  // Folders first and links last, so that nothing is written through a link.
  const parents = new Set([...safe, ...links].map(({ file }) => path.dirname(file)));
  for (const parent of parents) mkdirSync(path.join(folder, parent), { recursive: true });
  for (const [at, { file, isLink }] of safe.entries()) {
    const content = blobs[at];
    if (!content) throw new GitError("failed", `This clone lacks ${file}. Run \`git fetch\`.`);
    if (isLink) links.push({ file, target: targetOf(top, file, String(content), folder) });
    else writeFileSync(path.join(folder, file), content);
  }
  for (const { file, target } of links) link(target, path.join(folder, file));
}

/** A link within the repository leads to the copy, and any other to where it always did. */
function targetOf(top: string, file: string, written: string, folder: string): string {
  const target = path.resolve(top, path.dirname(file), written);
  const within = path.relative(top, target);
  return within.split(path.sep)[0] === ".." ? target : path.resolve(folder, within);
}

function link(target: string, file: string): void {
  if (existsSync(file)) return;
  try {
    // Windows lets anyone make a junction. Elsewhere the kind is ignored.
    symlinkSync(target, file, "junction");
  } catch {
    // What needs the link is then reported as a broken flow or node.
  }
}
