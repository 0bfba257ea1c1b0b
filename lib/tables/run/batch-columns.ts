import type { Json } from "../../data/json.ts";
import type { Column } from "../table.ts";

/**
 * The columns of the table that a loop's batch was read from. Its own values could not tell a date
 * from a text, nor the type of a column that is empty in this batch.
 */
export const batchColumns = new WeakMap<readonly Json[], readonly Column[]>();
