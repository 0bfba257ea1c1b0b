import { createReadStream } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { FlowError, messageOf } from "../../errors.ts";
import type { ProcessIo } from "../../sandbox/process/run-process.ts";
import type { ShellWork } from "../protocol.ts";
import type { Workplace } from "./workplace.ts";

/** A command whose table cannot be read is stopped, or it would take a part for the whole. */
export function stdinOf({ stdin }: ShellWork, { root, signal }: Workplace): ProcessIo {
  if (typeof stdin !== "object") return { signal, stdin };

  const unreadable = new AbortController();
  async function* read(pieces: typeof stdin & object) {
    for (const piece of pieces) {
      if (typeof piece === "string") yield piece;
      else {
        yield* createReadStream(path.resolve(root, piece.file)).on("error", (thrown) => {
          if (!("syscall" in thrown)) return;
          const message = `The table for "stdin" could not be read: ${messageOf(thrown)}`;
          unreadable.abort(new FlowError("NODE_FAILED", message));
        });
      }
    }
  }
  return {
    signal: AbortSignal.any([signal, unreadable.signal]),
    // A command such as `head` may stop reading early.
    stdin: (pipe) => void pipeline(read(stdin), pipe).catch(() => {}),
  };
}
