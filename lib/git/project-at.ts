import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Snapshot } from "../discovery/fixed-registry.ts";
import { type NodeSources, readNodeSources } from "../discovery/node-sources.ts";
import { openRegistry } from "../registry.ts";
import { NODE_FOLDERS } from "../security/path-scope.ts";
import { copyRevision } from "./copy-revision.ts";
import { listFiles, type TreeEntry } from "./read-objects.ts";
import type { Repository } from "./repository.ts";
import { runGit } from "./run-git.ts";

export interface ProjectVersion extends Snapshot {
  sources: NodeSources;
}

const OWN_FOLDERS = ["flows", ...NODE_FOLDERS];
const IMPORTABLE = /\.([cm]?[jt]sx?|json|css|txt|png|jpg|svg)$/;

/**
 * The flows of a commit, planned with that commit's modules and nodes. None of its code is run.
 * With no commit, the project is empty. Rejects with a `GitError`.
 */
export async function projectAt(repository: Repository, commit?: string): Promise<ProjectVersion> {
  const files = commit === undefined ? [] : await listFiles(repository, commit);
  const folders = OWN_FOLDERS.map((folder) => `${repository.prefix}${folder}/`);
  const isOwn = (file: string) =>
    folders.some((folder) => file.startsWith(folder) || folder.startsWith(`${file}/`));
  const own = files.filter(({ file }) => isOwn(file));
  const packages = packageFoldersOf(repository);

  // Most projects need no more than their own folders, and a repository may be huge.
  if (!own.some(({ isLink }) => isLink)) {
    const version = await readCopy(repository, own, packages);
    if (version.nodes.problems.length === 0) return version;
  }
  const wanted = files.filter(({ file, isLink }) => isLink || isOwn(file) || IMPORTABLE.test(file));
  const generated = (await ignoredPathsOf(repository)).filter((file) => !isOwn(file));
  return readCopy(repository, wanted, [...packages, ...generated]);
}

/** The compiler reads nodes from disk, so the commit's files are there for a moment. */
async function readCopy(
  repository: Repository,
  entries: readonly TreeEntry[],
  borrowed: readonly string[],
): Promise<ProjectVersion> {
  const { top, prefix } = repository;
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "nextviz-revision-")));
  try {
    await copyRevision(repository, entries, borrowed, scratch);
    const root = path.resolve(scratch, prefix);
    const registry = openRegistry(root);
    const nodes = await registry.nodes();
    const nameOf = (file: string) =>
      path.relative(file.startsWith(scratch + path.sep) ? root : path.join(top, prefix), file);
    return { flows: await registry.flows(), nodes, sources: readNodeSources(nodes, root, nameOf) };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Each `node_modules` from the repository's top down to the project. */
function packageFoldersOf({ top, prefix }: Repository): string[] {
  return prefix
    .split("/")
    .map((_, depth, names) => [...names.slice(0, depth), "node_modules"].join("/"))
    .filter((folder) => existsSync(path.join(top, folder)));
}

async function ignoredPathsOf({ top }: Repository): Promise<string[]> {
  const flags = ["-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const paths = String(await runGit(top, ["ls-files", ...flags])).split("\0");
  return paths.filter(Boolean).map((each) => each.replace(/\/$/, ""));
}
