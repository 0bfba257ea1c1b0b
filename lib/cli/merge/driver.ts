import path from "node:path";
import packageJson from "../../../package.json" with { type: "json" };
import { findRepository } from "../../git/repository.ts";
import { askGit, runGit } from "../../git/run-git.ts";
import { runningCopy } from "../running-copy.ts";

const SETTING = "merge.nextviz.driver";

/**
 * What git gives to `sh` at the top of the repository, for the file `%P`. It looks for NextViz from
 * that file upwards, so one setting serves every project and work tree. It never uses `npx`, which
 * would download. A driver that fails to start leaves ours alone with no markers, so each copy is
 * tried first, and with none the file is merged as git would have.
 */
function driverCommand(): string {
  const copy = path.join(runningCopy(), packageJson.bin.nextviz);
  return [
    'try() { "$@" help merge >/dev/null 2>&1 && exec "$@" merge "$PWD"/%O "$PWD"/%A "$PWD"/%B --path "$PWD"/%P; }',
    "dir=./%P",
    'while [ "$dir" != . ]; do dir=$(dirname "$dir")',
    'try "$dir/node_modules/.bin/nextviz"',
    `[ -f "$dir/.pnp.cjs" ] && try env COREPACK_ENABLE_NETWORK=0 yarn --cwd "$(dirname ./%P)/.." nextviz`,
    "done",
    `try node '${copy.replaceAll("'", "'\\''").replaceAll("%", "%%")}'`,
    "try nextviz",
    'echo "NextViz was not found, so" %P "is merged as text." >&2',
    "git merge-file -L ours -L base -L theirs %A %O %B",
  ].join("; ");
}

/**
 * Tells the repository around `root` how to merge flows, in its own config and never the user's.
 * Gives whether it changed anything, and rejects with a `GitError` outside git.
 */
export async function registerDriver(root: string, { replace }: { replace: boolean }) {
  await findRepository(root);
  const current = await askGit(root, ["config", "--local", "--get", SETTING]);
  const wanted = driverCommand();
  if (current === wanted || (current && !replace)) return false;
  await runGit(root, ["config", "--local", "--replace-all", SETTING, wanted]);
  return true;
}
