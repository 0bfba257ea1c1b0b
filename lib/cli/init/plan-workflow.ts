import { existsSync } from "node:fs";
import path from "node:path";
import { flowIdFromName } from "../../flow/flow-id.ts";
import { foldersUpFrom } from "../folders-up.ts";
import { type Change, isTaken } from "./change.ts";
import type { PackageManager } from "./package-manager.ts";
import { workflowFile } from "./workflow-file.ts";

const ABOUT = "checks, tests and reviews flows in pull requests";
const NODE_VERSION_FILES = [".nvmrc", ".node-version"];

/** GitHub looks for workflows only at the repository's top. One that is there is the user's. */
export function planWorkflow(root: string, manager: PackageManager): Change {
  // An app that is not in git yet will most likely be the top, or its workspace will.
  const top = foldersUpFrom(root).find((each) => isTaken(path.join(each, ".git"))) ?? manager.home;
  const folders = foldersUpFrom(root).filter((folder) => folder.length >= top.length);
  const fromTop = (file: string) => relative(top, file) || ".";

  const app = fromTop(root);
  const name = ["nextviz", flowIdFromName(app)].filter(Boolean).join("-");
  const target = path.join(top, ".github", "workflows", name);
  const taken = [`${target}.yml`, `${target}.yaml`].find(isTaken);
  if (taken) return { action: "kept", file: relative(root, taken), about: ABOUT };

  const nodeVersionFile = folders
    .flatMap((folder) => NODE_VERSION_FILES.map((file) => path.join(folder, file)))
    .find((file) => existsSync(file));
  const content = workflowFile({
    app,
    home: fromTop(folders.includes(manager.home) ? manager.home : root),
    manager,
    hasYarnSettings: existsSync(path.join(manager.home, ".yarnrc.yml")),
    nodeVersionFile: nodeVersionFile && fromTop(nodeVersionFile),
  });
  return { action: "created", file: relative(root, `${target}.yml`), about: ABOUT, content };
}

function relative(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}
