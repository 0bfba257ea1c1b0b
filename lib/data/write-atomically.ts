import { randomUUID } from "node:crypto";
import { link, mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";

interface WriteOptions {
  /** Fail with `EEXIST` rather than replace a file. */
  mustBeNew?: boolean;
  mode?: number;
}

/** A reader, or a crash, sees the old file or the new one and never a part of either. */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
  { mustBeNew = false, mode }: WriteOptions = {},
): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    const handle = await open(draft, "wx", mode);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await (mustBeNew ? link(draft, file) : rename(draft, file));
  } finally {
    await rm(draft, { force: true });
  }
}
