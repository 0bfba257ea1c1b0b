import { FileError } from "../../../data/decode-file.ts";
import type { CsvLayout } from "../file-source.ts";
import type { Chunk } from "../text-file.ts";
import { type CsvRecord, isFilled, RecordSplitter, usedWidth } from "./split-records.ts";

/** The rows of a file's table: no title, header or blank row. A ragged one is an error. */
export class CsvRows {
  /** The columns with a value in every row that DuckDB would give. */
  filled: number[];
  readonly #layout: CsvLayout;
  readonly #splitter: RecordSplitter;
  readonly #leastWidth: number;
  #isAtHeader: boolean;
  #isEven = true;

  constructor(layout: CsvLayout) {
    const { delimiter, skippedLines, hasHeader, headings } = layout;
    this.filled = [...headings.keys()];
    this.#layout = layout;
    this.#splitter = new RecordSplitter(delimiter, skippedLines);
    this.#leastWidth = hasHeader ? headings.findLastIndex(Boolean) + 1 : headings.length;
    this.#isAtHeader = hasHeader;
  }

  /** DuckDB reads the same rows from what has come so far. */
  get isRegular(): boolean {
    return this.#splitter.isRegular && this.#isEven && !this.#layout.isPadded;
  }

  *read({ text, isLast }: Chunk): Generator<CsvRecord> {
    const width = this.#layout.headings.length;
    for (const record of this.#splitter.split(text, isLast)) {
      const { cells } = record;
      const used = usedWidth(record);
      const isEmptyLine = cells.length === 1 && cells[0] === "" && width > 1;
      if (isEmptyLine) continue;
      if (cells.length !== width) this.#isEven = false;
      const hasValue = (at: number) => isFilled(cells[at] ?? "");
      if (!this.#isAtHeader && !this.filled.every(hasValue)) {
        this.filled = this.filled.filter(hasValue);
      }
      if (used === 0) continue;
      if (used > width || cells.length < this.#leastWidth) throw this.#ragged(record);
      if (this.#isAtHeader) this.#isAtHeader = false;
      else yield record;
    }
  }

  #ragged({ cells, line }: CsvRecord): FileError {
    const { hasHeader, headings, skippedLines } = this.#layout;
    const fields = `${cells.length} ${cells.length === 1 ? "field" : "fields"}`;
    const model = `${hasHeader ? "the header" : "the first row"} on line ${skippedLines + 1}`;
    const mend =
      cells.length > headings.length
        ? "Put quotes around a value that holds the delimiter"
        : "Add what is missing or remove the row";
    const advice = `${mend}, or set "delimiter" or "skipRows" if the file was misread.`;
    return new FileError(
      `This row has ${fields}, but ${model} has ${headings.length}. ${advice}`,
      line,
    );
  }
}
