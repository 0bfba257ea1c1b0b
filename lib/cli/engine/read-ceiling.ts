import { readFile, realpath } from "node:fs/promises";
import path from "node:path";
import { explainIssues } from "../../data/explain-issues.ts";
import { formatPath } from "../../data/format-path.ts";
import { isRecord } from "../../data/json.ts";
import { parseJsonFile } from "../../data/parse-json-file.ts";
import { type Ceiling, ceilingSchema } from "../../engine-process/dial/ceiling.ts";
import { messageOf } from "../../errors.ts";
import { type FileAct, isCovered, normalizePath, whyForbidden } from "../../security/path-scope.ts";
import { UsageError } from "../output.ts";

export type CeilingFlags = Partial<Ceiling> & { ceiling?: string };

/** A flag replaces the file's key of the same name. */
export async function readCeiling(flags: CeilingFlags, root: string): Promise<Ceiling> {
  const keys = ceilingSchema.keyof().options.filter((key) => flags[key] !== undefined);
  const fromFile = flags.ceiling === undefined ? {} : await readObject(flags.ceiling);
  const written = { ...fromFile, ...Object.fromEntries(keys.map((key) => [key, flags[key]])) };
  const [issue] = explainIssues(ceilingSchema, written);
  if (issue) throw new UsageError(`The ceiling's "${formatPath(issue.path)}": ${issue.message}`);

  const ceiling = ceilingSchema.parse(written);
  if (flags.ceiling !== undefined) await requireOutOfReach(flags.ceiling, "write", ceiling, root);
  return ceiling;
}

/** Refuses a file of the engine's own that the ceiling would open to jobs. */
export async function requireOutOfReach(
  file: string,
  act: FileAct,
  { read, write }: Ceiling,
  root: string,
): Promise<void> {
  const normal = normalizePath(path.relative(await realpath(root), await realpath(file)));
  if (normal === undefined || whyForbidden(act, normal)) return;
  if (!isCovered(normal, act === "read" ? [...read, ...write] : write)) return;
  throw new UsageError(`The ceiling would let a job ${act} ${file}. Move it out of their reach.`);
}

export function describeCeiling({ shell, packages, ...lists }: Ceiling): string {
  const listed = Object.entries(lists).filter(([, entries]) => entries.length > 0);
  const parts = listed.map(([name, entries]) => `${name} ${entries.join(" ")}`);
  return [`shell ${shell}`, ...parts, ...(packages ? ["packages"] : [])].join("; ");
}

async function readObject(file: string): Promise<object> {
  try {
    const value = parseJsonFile(await readFile(file, "utf8"));
    if (isRecord(value)) return value;
    throw new Error('It should hold an object, such as { "shell": "sandboxed" }.');
  } catch (thrown) {
    throw new UsageError(`The ceiling in ${file} cannot be read: ${messageOf(thrown)}`);
  }
}
