import { open } from "node:fs/promises";
import type { FileSource } from "../files/file-source.ts";
import { scanFile } from "../files/scan-file.ts";
import { sniffFile } from "../files/sniff-file.ts";
import { sql, toStatement } from "../sql/sql.ts";
import type { TableJob, TableResults } from "../table-job.ts";
import type { JobSite } from "./job-site.ts";

const SAMPLE_BYTES = 1 << 18;

export async function openFile(
  { file, options }: TableJob<"open">,
  site: JobSite,
): Promise<TableResults["open"]> {
  const sniffed = await sniffFile(file, options, () => site.database(), site.signal);
  return { ...sniffed, rowEstimate: await estimateRows(sniffed.source, site) };
}

/** For the price of reading it, which must be known beforehand and the same each time. */
async function estimateRows(source: FileSource, site: JobSite): Promise<number> {
  if (source.format === "parquet") {
    const count = toStatement(sql`SELECT count(*) AS n FROM (${scanFile(source)})`);
    const [row] = await (await site.database()).all(count);
    return Number(row?.n);
  }
  const handle = await open(source.file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(SAMPLE_BYTES), 0, SAMPLE_BYTES, 0);
    const rowEnd =
      source.format === "json" && source.isList ? /\}[\s\0]*[,\]]/g : /\r\0?\n|[\r\n]/g;
    const sampled = buffer.toString("latin1", 0, bytesRead).match(rowEnd)?.length ?? 1;
    return Math.ceil((sampled * (await handle.stat()).size) / Math.max(bytesRead, 1));
  } finally {
    await handle.close();
  }
}
