import type { FileSource } from "./files/file-source.ts";
import type { Operation } from "./operation.ts";
import type { Column } from "./table.ts";

/** How a table's rows are had: all that the engine needs to make one query of a whole chain. */
export type Relation = {
  columns: Column[];
  /** The node that made it, which an error names. */
  nodeId: string;
} & (
  | { kind: "file"; source: FileSource }
  /** NDJSON among the run's files, in exactly these columns. */
  | { kind: "kept"; file: string; rowCount: number }
  | { kind: "derived"; operation: Operation; inputs: Relation[] }
);
