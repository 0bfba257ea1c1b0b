import type { TextPart } from "../node/node-context.ts";
import type { Conditions } from "../runtime/conditions/conditions.ts";

export type Aggregation = {
  op:
    | "count"
    | "sum"
    | "avg"
    | "min"
    | "max"
    | "first"
    | "last"
    | "collect"
    | "count_unique"
    | "join";
  field: string;
  separator?: string;
};

/** A way to make a table from others. Its fields are named as the node's settings are. */
export type Operation =
  /** `negate` keeps exactly the rows that the conditions do not. */
  | { op: "filter"; conditions: Conditions; negate?: boolean }
  | { op: "map"; fields: Record<string, SqlText>; rename: Record<string, string> }
  /** `setting` is what a fault names, in place of `fields`. */
  | { op: "select"; fields: string[]; setting?: string }
  | {
      op: "sort";
      by: { field: string; direction: "asc" | "desc" }[];
      null_handling: "first" | "last";
    }
  | { op: "limit"; count: number; offset: number }
  /** With no `key`, whole rows are compared. */
  | { op: "dedup"; key: string[]; keep: "first" | "last" }
  /** Its inputs are the left table and the right. */
  | {
      op: "join";
      join_type: "inner" | "left" | "right" | "full";
      left_key: string[];
      right_key: string[];
      right_prefix?: string;
    }
  | { op: "group"; by: string[]; aggregations: Record<string, Aggregation> }
  | { op: "concat" }
  /**
   * Its inputs are the table of each `ref('id')` in `refs`, and then `input` if the query reads it.
   * `files` has the real path of each file that the query names and the contract permits.
   */
  | { op: "sql"; query: SqlText; refs: string[]; files?: Record<string, string> };

/** SQL as its author wrote it, with the values of its templates apart, to be bound. */
export type SqlText = TextPart[];

export type OperationOf<Op extends Operation["op"]> = Extract<Operation, { op: Op }>;
