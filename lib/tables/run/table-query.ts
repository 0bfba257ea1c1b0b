import { reach } from "../../data/reach.ts";
import type { Relation } from "../relation.ts";
import type { PermittedFile } from "../table-job.ts";
import type { KeptRecord, TableRecord } from "./table-record.ts";

export interface Query {
  relation: Relation;
  reads: PermittedFile[];
}

/** One recorded table as the engine needs it. `rowsRead` is what the query pays for. */
export async function queryOf(
  key: string,
  recordOf: (key: string) => TableRecord,
  fileOf: (record: KeptRecord) => Promise<string>,
): Promise<Query & { rowsRead: number }> {
  const keys = reach([key], (each) => {
    const record = recordOf(each);
    return record.kind === "derived" ? record.inputs : [];
  });
  const reads: PermittedFile[] = [];
  const files = new Map<string, string>();
  let rowsRead = 0;
  for (const each of keys) {
    const record = recordOf(each);
    if (record.kind === "kept") {
      const { nodeId, rowCount } = record;
      const file = await fileOf(record);
      files.set(each, file);
      reads.push({ file, name: `the table of "${nodeId}"`, nodeId });
      rowsRead += rowCount;
    } else {
      reads.push(...record.reads);
      if (record.kind === "file") rowsRead += record.rowEstimate;
    }
  }

  function relationOf(each: string): Relation {
    const record = recordOf(each);
    const { kind, columns, nodeId } = record;
    if (kind === "file") return { kind, columns, nodeId, source: record.source };
    if (kind === "kept") {
      return { kind, columns, nodeId, file: files.get(each) ?? "", rowCount: record.rowCount };
    }
    const inputs = record.inputs.map(relationOf);
    return { kind, columns, nodeId, operation: record.operation, inputs };
  }

  return { relation: relationOf(key), reads, rowsRead };
}
