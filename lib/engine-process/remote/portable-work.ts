import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { FlowError } from "../../errors.ts";
import type { RemoteWork } from "../protocol.ts";

const MAX_TABLE_MB = 32;

/** The same work for an engine that does not share this disk: tables on standard input become text. */
export async function portableWork(work: RemoteWork, root: string): Promise<RemoteWork> {
  if (work.kind !== "shell" || typeof work.command.stdin !== "object") return work;
  let [stdin, bytes] = ["", 0];
  for (const piece of work.command.stdin) {
    if (typeof piece === "string") stdin += piece;
    else {
      const file = path.resolve(/* turbopackIgnore: true */ root, piece.file);
      bytes += (await stat(file)).size;
      if (bytes > MAX_TABLE_MB * 1e6) throw tooLarge();
      stdin += await readFile(file, "utf8");
    }
  }
  return { kind: "shell", command: { ...work.command, stdin } };
}

function tooLarge(): FlowError {
  const advice = "Send it in batches with a loop, or use the local engine.";
  const message = `A remote engine takes ${MAX_TABLE_MB} MB of a table as "stdin". ${advice}`;
  return new FlowError("LIMIT_EXCEEDED", message);
}
