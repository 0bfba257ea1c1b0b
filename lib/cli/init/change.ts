import { accessSync, constants, lstatSync, statSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import path from "node:path";
import { writeAtomically } from "../../data/write-atomically.ts";
import { foldersUpFrom } from "../folders-up.ts";
import { UsageError } from "../output.ts";

/** What `init` does about one file. `about` is for the person who reads the list. */
export type Change = { file: string; about: string } & (
  | { action: "created" | "updated"; content: string | Uint8Array }
  | { action: "kept" }
  | { action: "skipped"; step: string }
);

/** A change, or one that another program has made for `init`. */
export type Outcome = Change | { action: "updated"; file: string; about: string };

/** Whether anything has this name, a broken link included. */
export function isTaken(file: string): boolean {
  try {
    return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Finds what would stop a change while none has been made. */
export function requireWritable(root: string, change: Change): void {
  if (!("content" in change)) return;
  const target = path.join(root, change.file);
  const nearest = foldersUpFrom(target).find(isTaken) ?? root;
  const name = path.relative(root, nearest) || "this folder";
  const refusal = (reason: string) =>
    new UsageError(`${change.file} cannot be written, since ${name} ${reason}.`);

  const isFolder = statSync(nearest, { throwIfNoEntry: false })?.isDirectory();
  if (change.action === "created" && (nearest === target || !isFolder)) {
    throw refusal("is in the way. Move it");
  }
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    throw refusal("is read-only. Make it writable");
  }
}

export async function applyChange(root: string, change: Change): Promise<void> {
  const target = path.join(root, change.file);
  if (change.action === "created") {
    await writeAtomically(target, change.content, { mustBeNew: true });
  } else if (change.action === "updated") {
    const { mode } = await stat(target);
    await writeAtomically(await realpath(target), change.content, { mode });
  }
}
