import { FileError } from "../../data/decode-file.ts";
import { stampOf } from "../../data/file-stamp.ts";
import { FlowError } from "../../errors.ts";
import type { Database } from "../engine/database.ts";
import type { Column } from "../table.ts";
import { surveyCsv } from "./csv/survey-csv.ts";
import { formatOfFile } from "./file-format.ts";
import type {
  CsvSource,
  FileSource,
  JsonSource,
  Look,
  ReadOptions,
  SniffedFile,
  UserFile,
} from "./file-source.ts";
import { surveyJson } from "./json/survey-json.ts";
import { literalPath } from "./literal-path.ts";
import { unknownInTypes } from "./name-columns.ts";
import { surveyParquet } from "./parquet.ts";

/**
 * Finds out a file's format, layout and columns from its start. Only Parquet calls `database`.
 * A fault in the file is a `FlowError` that names it, and the line.
 */
export async function sniffFile(
  { file, name }: UserFile,
  stated: ReadOptions,
  database: () => Promise<Database>,
  signal?: AbortSignal,
): Promise<SniffedFile> {
  if (stampOf(file) === undefined) throw new FlowError("NODE_FAILED", `There is no file ${name}.`);
  return namingFile(name, async () => {
    const options = { ...stated, format: await formatOfFile({ file, name }, stated.format) };
    const survey = async (isWhole: boolean) => {
      const found =
        options.format === "parquet"
          ? await surveyParquet(literalPath(file), options, database)
          : await surveyText(file, options, { isWhole, signal });
      return withColumns({ file, name, options, ...found });
    };
    const sampled = await survey(false);
    if (!unknownInTypes(options, sampled.columns)) return sampled;
    // A key of a JSON file may first come late.
    const whole = sampled.source.format === "json" ? await survey(true) : sampled;
    const fault = unknownInTypes(options, whole.columns);
    if (fault) throw fault;
    return whole;
  });
}

export function surveyText(
  file: string,
  options: ReadOptions,
  look: Look,
): Promise<CsvSource | JsonSource> {
  const isJson = options.format === "json" || options.format === "ndjson";
  return isJson ? surveyJson(file, options, look) : surveyCsv(file, options, look);
}

export function withColumns(source: FileSource): SniffedFile {
  return { source, columns: columnsOf(source) };
}

function columnsOf(source: FileSource): Column[] {
  return source.format === "parquet" ? source.columns : source.fields.map(({ column }) => column);
}

export async function namingFile<Result>(
  name: string,
  read: () => Promise<Result>,
): Promise<Result> {
  try {
    return await read();
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown;
    const place = thrown.line === undefined ? name : `${name}, line ${thrown.line}`;
    throw new FlowError("INVALID_INPUT", `${place}: ${thrown.message}`);
  }
}
