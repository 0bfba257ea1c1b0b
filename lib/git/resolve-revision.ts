import type { Repository } from "./repository.ts";
import { askGit, GitError } from "./run-git.ts";

const COMMIT_ID = /^[\da-f]{40,64}$/;
const SINCE_FORK = /^(.+)\.\.\.(?:HEAD)?$/;

const DEEPEN =
  "This clone is shallow: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`.";

/**
 * The id of the commit that a user's revision names. `main...` is the one at which HEAD left
 * `main`. Rejects with a `GitError`.
 */
export async function resolveRevision(repository: Repository, revision: string): Promise<string> {
  const branch = SINCE_FORK.exec(revision)?.[1];
  const commit = await commitOf(repository, branch ?? revision);
  if (!commit) throw await whyUnknown(repository, branch ?? revision);
  if (branch === undefined) return commit;

  const fork = await askGit(repository.top, ["merge-base", commit, "HEAD"]);
  if (fork) return fork;
  const advice = repository.isShallow ? DEEPEN : "Leave out the dots to compare with its end.";
  throw unknown(`${JSON.stringify(branch)} and HEAD have no commit in common. ${advice}`);
}

/** `undefined` before the first commit. */
export function headOf(repository: Repository): Promise<string | undefined> {
  return commitOf(repository, "HEAD");
}

async function commitOf({ top }: Repository, name: string): Promise<string | undefined> {
  // Git would take the first for an option, and no argument can hold the second.
  if (name.startsWith("-") || name.includes("\0")) return undefined;
  const id = await askGit(top, ["rev-parse", "--verify", "--quiet", `${name}^{commit}`]);
  return id !== undefined && COMMIT_ID.test(id) ? id : undefined;
}

async function whyUnknown(repository: Repository, name: string): Promise<GitError> {
  const fault = `There is no revision ${JSON.stringify(name)}.`;
  if (name.includes("..")) {
    return unknown(`${fault} Name one commit, or write "main..." for where this branch left main.`);
  }
  const remote = `origin/${name}`;
  if (await commitOf(repository, remote)) return unknown(`${fault} Did you mean "${remote}"?`);
  if (repository.isShallow) return unknown(`${fault} ${DEEPEN} Fetch another branch by its name.`);
  if (!(await headOf(repository))) return unknown(`${fault} There are no commits yet.`);
  return unknown(`${fault} Name a branch, a tag or a commit.`);
}

function unknown(message: string): GitError {
  return new GitError("unknown revision", message);
}
