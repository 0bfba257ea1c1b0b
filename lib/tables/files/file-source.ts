import type { Column } from "../table.ts";

export const FILE_FORMATS = ["csv", "tsv", "json", "ndjson", "parquet"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];

export type StatedType = "string" | "integer" | "number" | "boolean";

export type DecimalMark = "." | ",";

/** What a flow says of a file. The rest is found out from the file itself. */
export interface ReadOptions {
  format?: FileFormat;
  delimiter?: string;
  encoding?: string;
  skipRows?: number;
  header?: boolean;
  decimal?: DecimalMark;
  types?: Record<string, StatedType>;
}

export interface WriteOptions {
  format?: FileFormat;
  escapeFormulas?: boolean;
}

export interface UserFile {
  /** The real path. */
  file: string;
  /** What an error calls it. Its extension tells the format. */
  name: string;
}

/** A column of a text file, with how its values are read. */
export interface Field {
  column: Column;
  mark?: DecimalMark;
  /** No value so far has had a mark, so nothing tells what a later `1,234` means. */
  isMarkAssumed?: boolean;
  /** `stated` in `types`, or `unseen`: it has no value in the part of the file that was looked at. */
  basis?: "stated" | "unseen";
}

export interface CsvLayout {
  delimiter: string;
  /** The lines above the header, or above the first row where there is none. */
  skippedLines: number;
  hasHeader: boolean;
  /** As written, with the empty ones at the end. */
  headings: string[];
  /** Spaces around the delimiter are only for the eye, as in `a, b`. */
  isPadded: boolean;
  /** Then `""` is how the file writes no value. */
  quotesAll: boolean;
}

interface TextSource {
  fields: Field[];
  /** DuckDB cannot read the file as it is, so each query reads a tidy copy. */
  needsCopy: boolean;
}

export type CsvSource = TextSource & {
  format: "csv";
  layout: CsvLayout;
  /** The columns with a value in every row so far. One of them shows that a row is not blank. */
  filled?: number[];
};
export type JsonSource = TextSource & { format: "json"; isList: boolean };
export type ParquetSource = { format: "parquet"; columns: Column[] };

/** A user's file, with all that was found out about it. */
export type FileSource = UserFile & {
  options: ReadOptions;
} & (CsvSource | JsonSource | ParquetSource);

export interface SniffedFile {
  source: FileSource;
  columns: Column[];
}

/** How much of a file to look at. */
export interface Look {
  isWhole: boolean;
  signal?: AbortSignal;
}
