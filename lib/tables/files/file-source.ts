import type { ColumnType } from "../table.ts";

export const FILE_FORMATS = ["csv", "tsv", "json", "ndjson", "parquet"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];

/** What a flow says of a file. The rest is found out from the file itself. */
export interface ReadOptions {
  format?: FileFormat;
  delimiter?: string;
  encoding?: string;
  skipRows?: number;
  header?: boolean;
  types?: Record<string, ColumnType>;
}

/** A user's file, with all that was found out about it. */
export interface FileSource {
  /** The real path that DuckDB opens. */
  file: string;
  /** What an error calls it. */
  name: string;
  format: FileFormat;
}
