import { chmod, readFile, realpath, stat } from "node:fs/promises";
import { writeAtomically } from "../data/write-atomically.ts";

/** Replaces what a user's file holds, if that changes it. It keeps its mode, and a link stays one. */
export async function rewriteFile(file: string, content: Uint8Array): Promise<void> {
  const real = await realpath(file);
  if ((await readFile(real)).equals(content)) return;
  const { mode } = await stat(real);
  await writeAtomically(real, content, { mode });
  // The umask has had its say on a new file.
  await chmod(real, mode);
}
