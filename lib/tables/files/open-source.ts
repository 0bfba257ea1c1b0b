import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../errors.ts";
import { alarmMessages } from "./alarms.ts";
import { tidyCsv } from "./csv/scan-csv.ts";
import type { FileSource, SniffedFile } from "./file-source.ts";
import { tidyJson } from "./json/scan-json.ts";
import { namingFile, surveyText, withColumns } from "./sniff-file.ts";
import { TextFile } from "./text-file.ts";

const READER_FAULT = /\bCSV (Error|Parser|Reader)|Malformed JSON|JSON array|maximum_object_size/i;

/** Makes a source ready for `scanFile`. Where it needs a tidy copy, that goes in `scratch`. */
export async function openSource(
  source: FileSource,
  scratch: string,
  signal?: AbortSignal,
): Promise<FileSource> {
  if (source.format === "parquet" || !source.needsCopy) return source;
  return namingFile(source.name, async () => {
    const text = new TextFile(source.file, source.options.encoding, signal);
    const tidy =
      source.format === "csv" ? tidyCsv(text, source.layout) : tidyJson(text, source.isList);
    const file = path.join(scratch, randomUUID());
    await writeFile(file, tidy, { signal });
    return { ...source, file };
  });
}

/**
 * After a query has failed: looks at the whole file, if it may be the cause. Throws the file's
 * fault with its line, or gives a source to try again with, whose columns may differ. `undefined`
 * means that this file is not the cause. `source` is as `sniffFile` or this function gave it.
 */
export async function reviseSource(
  source: FileSource,
  thrown: unknown,
  signal?: AbortSignal,
): Promise<SniffedFile | undefined> {
  if (source.format === "parquet") return undefined;
  const message = messageOf(thrown);
  const alarms = alarmMessages(source);
  if (source.format === "csv" && source.filled?.length && message.includes(alarms.mayBeBlank)) {
    return withColumns({ ...source, filled: [] });
  }
  const named = /^ *file = (.+)$/m.exec(message)?.[1] ?? source.file;
  const isUnreadable = READER_FAULT.test(message) && named === source.file;
  if (!isUnreadable && !message.includes(alarms.misfit)) return undefined;

  const look = { isWhole: true, signal };
  const found = await namingFile(source.name, () => surveyText(source.file, source.options, look));
  const needsCopy = found.needsCopy || source.needsCopy || isUnreadable;
  const revised = { ...source, ...found, needsCopy };
  if (!isDeepStrictEqual(revised, source)) return withColumns(revised);
  // Every value fits, so a thread of DuckDB's took a line inside quotes for a row.
  const wasMisread = source.format === "csv" && !needsCopy;
  return wasMisread ? withColumns({ ...source, needsCopy: true }) : undefined;
}
