import { open } from "node:fs/promises";
import path from "node:path";
import { FileError } from "../../data/decode-file.ts";
import type { FileFormat, UserFile } from "./file-source.ts";

const BY_EXTENSION = new Map<string, FileFormat>([
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".tab", "tsv"],
  [".json", "json"],
  [".ndjson", "ndjson"],
  [".jsonl", "ndjson"],
  [".parquet", "parquet"],
]);

/** By the first bytes, in hexadecimal. */
const OTHER_KINDS: [magic: string, advice: string][] = [
  ["504b0304", "This is a workbook (.xlsx, .ods) or a zip archive. Save the sheet as CSV."],
  ["d0cf11e0", "This is an Excel workbook (.xls). Save the sheet as CSV."],
  ["1f8b", "This file is compressed with gzip. Unpack it first."],
  ["28b52ffd", "This file is compressed with zstd. Unpack it first."],
  ["255044462d", "This is a PDF, not a table. Export the data as CSV."],
];

const PARQUET_MAGIC = "PAR1\x15";
const OPENS_AS_JSON = /^[\xef\xbb\xbf\xfe\xff\s]*(\[\s*[{\]]|\{\s*["}])/;

export function formatOfName(name: string): FileFormat | undefined {
  return BY_EXTENSION.get(path.extname(name).toLowerCase());
}

/** The format that the flow states, else the extension's, else what the file opens with. */
export async function formatOfFile(
  { file, name }: UserFile,
  stated: FileFormat | undefined,
): Promise<FileFormat> {
  const head = await readHead(file);
  const other = OTHER_KINDS.find(([magic]) => head.toString("hex").startsWith(magic));
  if (other) throw new FileError(other[1]);

  const text = head.toString("latin1");
  if (text.startsWith(PARQUET_MAGIC)) return "parquet";
  const named = stated ?? formatOfName(name);
  if (named === "parquet" && !text.startsWith("PAR1")) {
    throw new FileError('This is not a Parquet file. Set "format" to what it is.');
  }
  return named ?? (OPENS_AS_JSON.test(text.replaceAll("\0", "")) ? "json" : "csv");
}

async function readHead(file: string): Promise<Buffer> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(256) });
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}
