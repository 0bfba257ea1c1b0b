import { FileError } from "../data/decode-file.ts";
import { formatProblem } from "../flow/problem.ts";
import { UsageError } from "./output.ts";

/** Reports a fault in one of the user's files as bad usage, with its place. */
export function reading<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    const { line, message } = thrown;
    throw new UsageError(formatProblem({ severity: "error", file, line, message }));
  }
}
