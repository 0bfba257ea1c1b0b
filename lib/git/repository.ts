import { runGit } from "./run-git.ts";

export interface Repository {
  /** The folder of its working tree. */
  top: string;
  /** The project's folder within it, such as `apps/web/`. Empty at the top. */
  prefix: string;
  /** Whether the clone lacks its older commits, as a CI job's does by default. */
  isShallow: boolean;
}

/** The repository that holds a project's folder. Rejects with a `GitError`. */
export async function findRepository(root: string): Promise<Repository> {
  const questions = ["--show-toplevel", "--show-prefix", "--is-shallow-repository"];
  const answers = String(await runGit(root, ["rev-parse", ...questions]));
  const [top = "", prefix = "", shallow] = answers.split("\n");
  return { top, prefix, isShallow: shallow === "true" };
}
