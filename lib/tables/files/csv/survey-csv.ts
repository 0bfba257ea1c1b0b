import { labelOf } from "../../columns/column.ts";
import { ColumnSurvey, type Habits, POINT_HABITS } from "../column-survey.ts";
import type { CsvLayout, CsvSource, Look, ReadOptions } from "../file-source.ts";
import { nameColumns, statedType } from "../name-columns.ts";
import { TextFile } from "../text-file.ts";
import { CsvRows } from "./csv-rows.ts";
import { endsInQuotes } from "./ends-in-quotes.ts";
import { findLayout } from "./find-layout.ts";
import { UNCHECKED_TAIL_BYTES } from "./scan-csv.ts";

/** Finds a CSV file's layout and columns, from its first chunk or from all of it. */
export async function surveyCsv(
  file: string,
  options: ReadOptions,
  look: Look,
): Promise<CsvSource> {
  const text = new TextFile(file, options.encoding, look.signal);
  const layout = findLayout(await text.head(), options);
  const rows = new CsvRows(layout);
  const surveys = nameColumns(layout.headings).map(
    (name) => new ColumnSurvey(name, statedType(options, labelOf(name)), options.decimal),
  );

  let sawAll = false;
  for await (const chunk of text.chunks()) {
    for (const { cells, line } of rows.read(chunk)) {
      for (let at = 0; at < surveys.length; at++) surveys[at]?.add(cells[at] ?? "", line);
    }
    sawAll = chunk.isLast;
    if (!look.isWhole) break;
  }

  const habits = habitsOf(layout, surveys);
  const width = surveys.findLastIndex((survey, at) => layout.headings[at] || survey.hasValue) + 1;
  const fields = surveys.slice(0, width).map((survey) => survey.toField(habits, sawAll));
  const needsCopy =
    !text.isUtf8 ||
    !rows.isRegular ||
    (!sawAll && (await endsInQuotes(file, layout.delimiter, UNCHECKED_TAIL_BYTES)));
  return { format: "csv", layout, fields, needsCopy, filled: rows.filled };
}

function habitsOf({ delimiter }: CsvLayout, surveys: readonly ColumnSurvey[]): Habits {
  if (delimiter === ",") return POINT_HABITS;
  const [proven, rival] = new Set(surveys.flatMap((survey) => survey.provenMark ?? []));
  // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
  const usual = proven ?? (delimiter === ";" ? undefined : ".");
  return { usual: rival ? undefined : usual, distrustsComma: false };
}
