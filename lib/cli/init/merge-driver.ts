import { GitError } from "../../git/run-git.ts";
import { registerDriver } from "../merge/driver.ts";
import type { Change, Outcome } from "./change.ts";
import { readTextFile } from "./text-file.ts";

const FILE = ".gitattributes";
const ABOUT = "has git merge flows by node";
/** A flow's tests are not a flow, and go back to git's own merge. */
const RULES = ["flows/*.json merge=nextviz", "flows/*.test.json !merge"];

export const DRIVER_ROW = { file: ".git/config", about: "the merge driver, for this clone" };

export function planGitattributes(root: string): Change {
  const source = readTextFile(root, FILE);
  const row = { file: FILE, about: ABOUT };
  if (!source) return { action: "created", ...row, content: `${RULES.join("\n")}\n` };

  const { text, newline } = source;
  if (/^[^#\n]*\smerge=nextviz(\s|$)/m.test(text)) return { action: "kept", ...row };
  const ended = text === "" || text.endsWith("\n") ? text : text + newline;
  const content = source.encode(ended + [...RULES, ""].join(newline));
  return { action: "updated", ...row, content };
}

/** NextViz works without git, so nothing here stops `init`. A driver of the user's own is kept. */
export async function setUpMergeDriver(root: string): Promise<Outcome> {
  try {
    const isNew = await registerDriver(root, { replace: false });
    return isNew ? { action: "updated", ...DRIVER_ROW } : { action: "kept", ...DRIVER_ROW };
  } catch (thrown) {
    if (!(thrown instanceof GitError)) throw thrown;
    const step = `${thrown.message} Then run \`nextviz merge --install\`, so that flows merge by node.`;
    return { action: "skipped", ...DRIVER_ROW, step };
  }
}
