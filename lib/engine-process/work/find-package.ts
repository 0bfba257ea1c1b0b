import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import packageJson from "../../../package.json" with { type: "json" };
import { ownField } from "../../data/json.ts";

/** Turbopack links each external package under its name and a hash. With pnpm there is no other link. */
const BUNDLER_HASH = /-[\da-f]{16}$/;

/** The real folder of one of our dependencies, as it can be found from one of `files`. */
export function findPackage(name: string, files: readonly string[]): string | undefined {
  const found = files
    .flatMap((file) => createRequire(file).resolve.paths(name) ?? [])
    .flatMap((folder) => copiesAt(path.join(folder, name)));
  // The app may have another version for itself.
  const wanted = seriesOf(ownField(packageJson.dependencies, name));
  const chosen = found.find((folder) => seriesOf(versionIn(folder)) === wanted) ?? found[0];
  return chosen && realpathSync(chosen);
}

function copiesAt(place: string): string[] {
  const { dir, base } = path.parse(place);
  return (existsSync(dir) ? readdirSync(dir) : [])
    .filter((entry) => entry.replace(BUNDLER_HASH, "") === base)
    .map((entry) => path.join(dir, entry))
    .filter((folder) => existsSync(path.join(folder, "package.json")));
}

function versionIn(folder: string): unknown {
  return ownField(JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")), "version");
}

/** The part of a version or a range that a compatible version shares. */
function seriesOf(version: unknown): string | undefined {
  return /0\.\d+|\d+/.exec(String(version))?.[0];
}
