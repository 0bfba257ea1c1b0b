import { execFile } from "node:child_process";
import { NextVizError, systemCodeOf } from "../errors.ts";

/** Its message is one line that says what to do. */
export class GitError extends NextVizError {
  static override readonly kind = "GitError";
  readonly reason: "no git" | "no repository" | "unknown revision" | "failed";

  constructor(reason: GitError["reason"], message: string) {
    super(message);
    this.reason = reason;
  }
}

const MAX_OUTPUT_BYTES = 1024 ** 3;

/** These settings would have git start other programs as it reads. */
const FLAGS = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];

const ENVIRONMENT = {
  LC_ALL: "C",
  GIT_LITERAL_PATHSPECS: "1",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  // A hook has these set for the repository's top, and they mislead git in any other folder.
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
};

/**
 * Runs git in a folder, with no shell, and gives its output. Rejects with a `GitError`. A revision
 * that a user wrote goes through `resolveRevision` first, and paths go after `--`.
 */
export function runGit(folder: string, args: readonly string[], input = ""): Promise<Buffer> {
  const env = { ...process.env, ...ENVIRONMENT };
  const options = { env, encoding: "buffer", maxBuffer: MAX_OUTPUT_BYTES } as const;
  return new Promise((resolve, reject) => {
    const { stdin } = execFile(
      "git",
      [...FLAGS, "-C", folder, ...args],
      options,
      (error, out, err) => (error ? reject(explain(error, String(err))) : resolve(out)),
    );
    // Git may end before it has read its input, and its own error then says why.
    stdin?.on("error", () => {}).end(input);
  });
}

/** The one line that git prints, or `undefined` where it answers by failing. */
export async function askGit(folder: string, args: readonly string[]): Promise<string | undefined> {
  try {
    return String(await runGit(folder, args)).replace(/\n$/, "");
  } catch (thrown) {
    if (thrown instanceof GitError && thrown.reason === "failed") return undefined;
    throw thrown;
  }
}

function explain(error: Error, stderr: string): GitError {
  if (systemCodeOf(error) === "ENOENT") {
    return new GitError("no git", "Git is not installed, or is not on the PATH. Install it first.");
  }
  if (/not a git repository|must be run in a work tree/.test(stderr)) {
    const message = "This folder is not in a git repository. Run `git init` and commit your flows.";
    return new GitError("no repository", message);
  }
  const said = (stderr || error.message).replace(/^(fatal|error): /gm, "").replace(/\s+/g, " ");
  return new GitError("failed", `Git failed: ${said.trim()}`);
}
