import { execFileSync } from "node:child_process";
import { vi } from "vitest";
import { makeProject } from "./project.ts";

const ENVIRONMENT = {
  // Each commit and merge would start one more process, to see whether it should tidy up.
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "maintenance.auto",
  GIT_CONFIG_VALUE_0: "false",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** A project in a new repository, on `main`, with `files` committed if there are any. */
export function makeRepository(files = {}) {
  for (const [name, value] of Object.entries(ENVIRONMENT)) vi.stubEnv(name, value);
  const project = makeProject(files);
  const git = (...args) =>
    execFileSync("git", args, { cwd: project.root, encoding: "utf8", stdio: "pipe" }).trim();
  const commit = (changed = {}, message = "Change") => {
    for (const [file, content] of Object.entries(changed)) project.write(file, content);
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", "--message", message);
  };
  git("init", "--quiet", "--initial-branch=main", "--template=");
  if (Object.keys(files).length > 0) commit({}, "Start");
  return { ...project, git, commit };
}
