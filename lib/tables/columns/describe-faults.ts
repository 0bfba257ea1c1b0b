import type { ColumnFault } from "./column-check.ts";

const MOST_SHOWN = 5;

/** As the message of a failed node. */
export function describeFaults(faults: readonly ColumnFault[]): string {
  const shown = faults.slice(0, MOST_SHOWN);
  return shown.map(({ setting, message }) => `Setting "${setting}": ${message}`).join(" ");
}
