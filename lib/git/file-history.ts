import { readBlobs } from "./read-objects.ts";
import type { Repository } from "./repository.ts";
import { runGit } from "./run-git.ts";

export interface Commit {
  hash: string;
  shortHash: string;
  subject: string;
  author: string;
  /** When it was written, in ISO form. */
  time: string;
}

/** A file, by its path from the repository's top, in a commit. */
export interface FileAt {
  hash: string;
  file: string;
}

export interface FileChange {
  commit: Commit;
  file: string;
  /** The file in the commit's first parent. Missing where the commit added it. */
  origin?: FileAt;
}

const BATCH = 50;
const FORMAT = ["%H", "%h", "%P", "%at", "%an", "%s"];

/**
 * The commits that changed a file, newest first and through its renames, read as they are asked
 * for. Git's own `--follow` would leave out merges, stray into a file that this one was copied
 * from, and miss a rename among the commits that `--skip` passes over.
 */
export async function* fileHistory(
  repository: Repository,
  start: FileAt,
): AsyncGenerator<FileChange, undefined> {
  const { file } = start;
  for (let skip = 0; ; skip += BATCH) {
    const entries = await readLog(repository, start, skip);
    const earlier = await readBlobs(
      repository,
      entries.map(({ parents: [parent] }) => (parent ? `${parent}:${file}` : "")),
    );
    for (const [at, { commit, parents }] of entries.entries()) {
      const [parent, ...merged] = parents;
      const former =
        parent && (earlier[at] ? file : await formerName(repository, parent, commit, file));
      const origin = parent && former ? { hash: parent, file: former } : undefined;
      yield { commit, file, origin };
      // A merge only brings in a rename. The commit that made it is still to come.
      if (origin && origin.file !== file && merged.length === 0) {
        return yield* fileHistory(repository, origin);
      }
    }
    if (entries.length < BATCH) return;
  }
}

async function readLog({ top }: Repository, { hash, file }: FileAt, skip: number) {
  const log = await runGit(top, [
    ...["log", "-z", "--no-follow", "--encoding=UTF-8", `--format=${FORMAT.join("%n")}`],
    ...[`--skip=${skip}`, `--max-count=${BATCH}`, hash, "--", file],
  ]);
  return String(log).split("\0").filter(Boolean).map(readEntry);
}

function readEntry(entry: string): { commit: Commit; parents: string[] } {
  const [hash = "", shortHash = "", parents = "", seconds, author = "", subject = ""] =
    entry.split("\n");
  const time = new Date(Number(seconds) * 1000).toJSON() ?? new Date(0).toJSON();
  return {
    commit: { hash, shortHash, subject, author, time },
    parents: parents.split(" ").filter(Boolean),
  };
}

async function formerName({ top }: Repository, parent: string, { hash }: Commit, file: string) {
  const flags = ["-r", "-z", "--find-renames", "--diff-filter=R", "--name-status"];
  const renames = String(await runGit(top, ["diff-tree", ...flags, parent, hash]));
  return [...renames.matchAll(/R\d*\0([^\0]+)\0([^\0]+)\0/g)].find(([, , to]) => to === file)?.[1];
}
