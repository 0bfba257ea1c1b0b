import { FlowError, messageOf } from "../../errors.ts";
import type { EngineLimits } from "./limits.ts";

const UNREACHABLE = /^Permission Error: Cannot access (?:file|directory) "(.*)" - /m;

/** DuckDB's failure in our codes, without the query that it quotes, which nobody wrote that way. */
export function explainFailure(thrown: unknown, limits?: EngineLimits, nodeId?: string): FlowError {
  if (thrown instanceof FlowError) return thrown;
  const [message = ""] = messageOf(thrown).split(/\s*\nLINE \d+:/);
  const [, refused] = UNREACHABLE.exec(message) ?? [];
  if (refused !== undefined) {
    const advice = "SQL can read only the project's files, each named by a path written out in it.";
    return new FlowError("PERMISSION_DENIED", `Cannot reach ${refused}. ${advice}`, { nodeId });
  }
  if (limits && message.startsWith("Out of Memory")) {
    const need = message.includes("max_temp_directory_size")
      ? `${limits.diskMb} MB of disk. Raise NEXTVIZ_TABLE_DISK_MB`
      : `${limits.memoryMb} MB of memory. Raise NEXTVIZ_TABLE_MEMORY_MB`;
    const said = `The query needs more than ${need}, or give it fewer rows or columns.`;
    return new FlowError("LIMIT_EXCEEDED", said);
  }
  return new FlowError("NODE_FAILED", message, { nodeId });
}
