import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";

export const BUILD_STAMP = "dist/.stamp";

const SOURCE_FOLDERS = ["components", "lib", "nodes", "scripts"];
const SOURCE_FILES = [
  "package.json",
  "package-lock.json",
  "flows/default.json",
  "flows/default.test.json",
];

export function isBuilt() {
  return existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, "utf8") === sourceStamp();
}

/** Changes whenever something that dist/ is built from does. */
export function sourceStamp() {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => path.join(entry.parentPath, entry.name))
      .filter((file) => !/[/\\](generated|node_modules)[/\\]/.test(file)),
  );
  const hash = createHash("sha256");
  for (const file of [...SOURCE_FILES.filter(existsSync), ...files.sort()]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}
