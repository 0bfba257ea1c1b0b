import { mkdir, symlink } from "node:fs/promises";
import path from "node:path";
import { SDK_PACKAGES } from "../../node/sdk-packages.js";
import { findPackage } from "./find-package.ts";

/**
 * The engine's code is in no folder, so it has no packages. This gives `home` a `node_modules` with
 * a link to each SDK that can be found from one of `files`. None is loaded.
 */
export async function linkSdks(home: string, files: readonly string[]): Promise<void> {
  for (const name of SDK_PACKAGES) {
    const folder = findPackage(name, files);
    if (folder === undefined) continue;
    const link = path.join(home, "node_modules", name);
    await mkdir(path.dirname(link), { recursive: true });
    await symlink(folder, link, "junction");
  }
}
