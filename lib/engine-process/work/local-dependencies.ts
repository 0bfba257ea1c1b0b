import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, realpath, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { isRecord, mapValues, ownField } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import { isPrivateName, isWithin, normalizePath, whyForbidden } from "../../security/path-scope.ts";
import type { NodePackage } from "../protocol.ts";

const SECTIONS = ["dependencies", "optionalDependencies", "overrides"];
const LOCAL = /^(?:file:(?:\/\/)?|(?=\.{0,2}\/))(.+)$/;
const TARBALL = /\.(tgz|tar\.gz)$/;

/** A `file:` dependency. It is copied beside the install, so that npm needs no view of the project. */
export interface LocalDependency {
  hash: string;
  copyTo(install: string): Promise<void>;
}

/** The parts of a node's `package.json` that say what to install, with `file:` ones made local. */
export async function localDependencies(node: NodePackage, root: string) {
  const { dependencies, wanted } = readManifest(node);
  const locals = await Promise.all(wanted.map(([from, to]) => readLocal(node, root, from, to)));
  return { dependencies, locals };
}

/** Where its `file:` dependencies are, from the node's folder. */
export function localPathsOf(node: NodePackage): string[] {
  return readManifest(node).wanted.map(([from]) => from);
}

function readManifest(node: NodePackage) {
  const manifest: unknown = JSON.parse(node.manifest);
  const wanted: [from: string, to: string][] = [];
  const localize = (spec: unknown) => {
    const [, from] = (typeof spec === "string" && LOCAL.exec(spec)) || [];
    if (from === undefined) return spec;
    const to = `local/${wanted.length}${TARBALL.test(from) ? ".tgz" : ""}`;
    wanted.push([from, to]);
    return `file:${to}`;
  };
  const sections = SECTIONS.flatMap((name) => {
    const section = ownField(manifest, name);
    // The copy that is running stands in for `nextviz`.
    const { nextviz: _, ...packages } = isRecord(section) ? section : {};
    return Object.keys(packages).length > 0 ? [[name, mapValues(packages, localize)]] : [];
  });
  return { dependencies: Object.fromEntries(sections) as Record<string, unknown>, wanted };
}

async function readLocal(node: NodePackage, root: string, from: string, to: string) {
  const refuse = (reason: string) =>
    new FlowError("NODE_FAILED", `${node.folder} is disabled: its dependency ${from} ${reason}.`);
  const real = await realpath(path.resolve(root, node.folder, from)).catch(() => {
    throw refuse("is not there");
  });
  const isTarball = TARBALL.test(real) && (await stat(real)).isFile();
  // A stranger's node must not get the project's code, or another's, by calling it a package.
  const normal = normalizePath(path.relative(root, real));
  if (!isTarball && (whyForbidden("read", normal) || isWithin(node.folder, normal ?? ""))) {
    throw refuse("should be a tarball, or a package's own folder inside the project");
  }
  const files = isTarball ? [""] : await filesOf(real, "").catch(() => []);
  if (!isTarball && !files.includes("package.json")) throw refuse("has no package.json");

  const contents = await Promise.all(files.map((file) => readFile(path.join(real, file))));
  const hash = createHash("sha256").update(JSON.stringify(files));
  for (const content of contents) hash.update(content);
  return {
    hash: hash.digest("hex"),
    async copyTo(install) {
      for (const [at, content] of contents.entries()) {
        const target = path.join(install, to, files[at] ?? "");
        await mkdir(path.dirname(target), { recursive: true });
        await writeFile(target, content);
      }
    },
  } satisfies LocalDependency;
}

async function filesOf(base: string, folder: string): Promise<string[]> {
  const entries = await readdir(path.join(base, folder), { withFileTypes: true });
  const found = entries.map(async (entry) => {
    const file = path.posix.join(folder, entry.name);
    if (isPrivateName(entry.name) || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return filesOf(base, file);
    return entry.isFile() ? [file] : [];
  });
  return (await Promise.all(found)).flat().sort();
}
