export type FileAct = "read" | "write";

export const NODE_FOLDERS = ["nodes", "app/nextviz/nodes", "src/app/nextviz/nodes"];

/** Folders whose files are run as code, or decide what is run. */
export const NEVER_WRITABLE = ["flows", ...NODE_FOLDERS];

/** `.env*`, `.git` and `.nextviz`, at any depth and in any case. */
export function isPrivateName(name: string): boolean {
  return /^\.(env.*|(git|nextviz)[. ]*)$/is.test(name);
}

/**
 * A path relative to the project, with forward slashes and no dots: "" is the project itself.
 * `undefined` for one that leaves the project.
 */
export function normalizePath(written: string): string | undefined {
  const slashed = written.replaceAll("\\", "/");
  if (/^(\/|[a-z]:)/i.test(slashed) || slashed.includes("\0")) return undefined;
  // By hand, since the editor checks entries too, and a browser has no `node:path`.
  const names: string[] = [];
  for (const name of slashed.split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.pop() === undefined) return undefined;
  }
  return names.join("/");
}

/** Why no contract can allow this, if none can. */
export function whyForbidden(act: FileAct, normal: string | undefined): string | undefined {
  if (normal === undefined) return "it is outside the project";
  if (normal.split("/").some(isPrivateName)) {
    return ".env files, .git/ and .nextviz/ are never reachable";
  }
  const isCode = NEVER_WRITABLE.some((folder) => isWithin(normal.toLowerCase(), folder));
  return act === "write" && isCode ? "flows and nodes are never writable" : undefined;
}

/** An entry covers the file or folder that it names, and all below it. */
export function isCovered(normal: string, entries: readonly string[]): boolean {
  return entries.some((entry) => {
    const scope = normalizePath(entry);
    return scope !== undefined && isWithin(normal, scope);
  });
}

export function isWithin(normal: string, folder: string): boolean {
  return folder === "" || normal === folder || normal.startsWith(`${folder}/`);
}
