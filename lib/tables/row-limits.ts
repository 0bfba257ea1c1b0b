import { FlowError } from "../errors.ts";

/** The most that is taken out of a table as one list. The journal would hold no larger value. */
export const MAX_LISTED_ROWS = 1_000_000;
export const MAX_LISTED_BYTES = 64_000_000;

export function tooManyToList(): FlowError {
  return new FlowError(
    "LIMIT_EXCEEDED",
    `The table is too large for a list, which holds ${MAX_LISTED_ROWS.toLocaleString("en")} rows ` +
      `or ${MAX_LISTED_BYTES / 1e6} MB at most. Set a "limit", walk it with a loop, or save it ` +
      "with file.write.",
  );
}
