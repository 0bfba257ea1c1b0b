import type { FileSource } from "../files/file-source.ts";
import type { Operation } from "../operation.ts";
import type { Column } from "../table.ts";
import type { PermittedFile } from "../table-job.ts";

/** What a run's journal says of one table. A later record under the same key replaces an earlier. */
export type TableRecord = {
  columns: Column[];
  nodeId: string;
  /** A secret of the run's may be among its values. */
  mayHoldSecret?: boolean;
} & (
  | { kind: "file"; source: FileSource; reads: PermittedFile[]; rowEstimate: number }
  /** `name` is that of its NDJSON file in the run's folder. */
  | { kind: "kept"; name: string; rowCount: number }
  /** `inputs` are keys. `isUnsteady`: two queries may not find the same rows in it. */
  | {
      kind: "derived";
      operation: Operation;
      inputs: string[];
      reads: PermittedFile[];
      isUnsteady: boolean;
      /** How many operations its query has. One that is reached by two ways counts twice. */
      stepCount: number;
    }
);

export type KeptRecord = Extract<TableRecord, { kind: "kept" }>;

export interface Entry<Kind extends TableRecord = TableRecord> {
  key: string;
  record: Kind;
}
