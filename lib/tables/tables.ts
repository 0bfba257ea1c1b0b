import type { Binary } from "../data/binary.ts";
import type { Json, JsonObject } from "../data/json.ts";
import type { ReadOptions, WriteOptions } from "./files/file-source.ts";
import type { Operation } from "./operation.ts";
import type { Column, Table } from "./table.ts";

export interface RowRange {
  offset?: number;
  limit?: number;
}

export type KeptTable = Required<Table>;

/**
 * `ctx.tables`. Wherever it takes a `table`, that is a handle of this run or a list of objects, and
 * anything else is `INVALID_INPUT`.
 */
export interface Tables {
  /** What came by the taken edges, in edge order: those that end at `port`, or all that carry data. */
  inputs(port?: string): Json[];
  /** The output of an earlier node, for `ref('node-id')`. */
  ref(nodeId: string): Json;

  /** A file of the project, under the contract's `read`, or an upload. */
  open(file: string | Pick<Binary, "$binary">, options?: ReadOptions): Promise<Table>;
  /** Checks the operation against the columns of its inputs, and computes no row. */
  derive(operation: Operation, inputs: readonly Json[]): Promise<Table>;
  /** A table of rows that come a batch at a time. Any `columns` come first, with the types given. */
  build(
    batches: Iterable<readonly JsonObject[]> | AsyncIterable<readonly JsonObject[]>,
    columns?: readonly Column[],
  ): Promise<KeptTable>;
  /** Sends a further table by another handle, beside the node's output. */
  emit(port: string, table: Table): void;

  /** `LIMIT_EXCEEDED` when they are too many to hold. */
  rows(table: Json, range?: RowRange): Promise<JsonObject[]>;
  /** All rows in order, with one batch in memory at a time. */
  batches(table: Json, size: number): AsyncIterable<JsonObject[]>;
  /** Computes the rows, once, and writes them among the run's files. */
  keep(table: Json): Promise<KeptTable>;
  /** Replaces a file of the project, under the contract's `write`. */
  write(
    table: Json,
    path: string,
    options?: WriteOptions,
  ): Promise<{ path: string; rowCount: number }>;
}
