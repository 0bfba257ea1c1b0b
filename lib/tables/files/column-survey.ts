import { FileError } from "../../data/decode-file.ts";
import { quoteValue } from "../../data/quote-value.ts";
import { columnIn, labelOf } from "../columns/column.ts";
import type { DecimalMark, Field, StatedType } from "./file-source.ts";
import { type ColumnName, columnOf } from "./name-columns.ts";
import { matcherOf, spellingOf } from "./spellings.ts";

const BLANK = matcherOf("");
const A_KIND = {
  integer: "a whole number of up to 18 digits",
  number: "a number",
  boolean: "true or false",
};

/** One way to read a column, which holds until a value does not fit it. */
interface Reading {
  type: keyof typeof A_KIND;
  mark?: DecimalMark;
  matcher: RegExp;
  hasFraction?: boolean;
}

/** What the rest of the file says of decimal marks. */
export interface Habits {
  /** The mark that settles a column such as `1.234`, if any does. */
  usual: DecimalMark | undefined;
  /** Where commas part the fields, `"1,5"` is as likely a list. */
  distrustsComma: boolean;
}

/** Those of a file whose own syntax has a use for the comma. */
export const POINT_HABITS: Habits = { usual: ".", distrustsComma: true };

/** Finds a column's type from the text of its values, or holds them to the type that is stated. */
export class ColumnSurvey {
  readonly #name: ColumnName;
  readonly #stated: StatedType | undefined;
  readonly #decimal: DecimalMark | undefined;
  #readings: Reading[];
  #hasRow = false;
  #hasValue = false;
  #firstMarked: { text: string; line: number } | undefined;

  constructor(name: ColumnName, stated: StatedType | undefined, decimal: DecimalMark | undefined) {
    this.#name = name;
    this.#stated = stated;
    this.#decimal = decimal;
    const marks: DecimalMark[] = decimal ? [decimal] : [".", ","];
    const ways: Omit<Reading, "matcher">[] = [
      { type: "integer" },
      { type: "boolean" },
      ...marks.map((mark) => ({ type: "number" as const, mark })),
    ];
    const basis = stated && "stated";
    this.#readings = ways
      .filter(({ type }) => !stated || type === stated)
      .map((way) => ({ ...way, matcher: matcherOf(spellingOf(way.type, { ...way, basis })) }));
  }

  get hasValue(): boolean {
    return this.#hasValue;
  }

  /** The decimal mark that the values leave no doubt of. */
  get provenMark(): DecimalMark | undefined {
    const [only, other] = this.#readings;
    return only?.hasFraction && !other ? only.mark : undefined;
  }

  add(text: string, line: number): void {
    this.#hasRow = true;
    const [first] = this.#readings;
    if (!first && this.#hasValue) return;
    // An integer fits every reading as a number, and the one reading left has nothing more to show.
    const isSettled = first?.type === "integer" || this.provenMark !== undefined;
    if (isSettled && this.#hasValue && first?.matcher.test(text)) return;
    if (BLANK.test(text)) return;
    this.#hasValue = true;
    this.#readings = this.#readings.filter(({ matcher }) => matcher.test(text));
    for (const reading of this.#readings) {
      if (!reading.mark || !text.includes(reading.mark)) continue;
      reading.hasFraction = true;
      this.#firstMarked ??= { text, line };
    }
    if (!first || !this.#stated || this.#readings.length > 0) return;
    const fault = `${this.#quote(text)} is not ${A_KIND[first.type]}.`;
    throw new FileError(`${fault} Mend the value, or change the column in "types".`, line);
  }

  toField(habits: Habits, sawAll: boolean): Field {
    const stated = this.#stated;
    if (stated) {
      const mark = stated === "number" ? this.#statedMark(habits) : undefined;
      const isMarkAssumed = this.#readings.length > 1 && !this.#firstMarked;
      const column = columnOf(this.#name, stated);
      return { column, basis: "stated", ...(mark && { mark, isMarkAssumed }) };
    }
    // An export with no rows must pass wherever one with rows does.
    if (!this.#hasRow && sawAll) return { column: { ...columnIn([], ""), ...this.#name } };
    if (!this.#hasValue) {
      return { column: columnOf(this.#name, "string"), ...(!sawAll && { basis: "unseen" }) };
    }
    const { type = "string", mark } = this.#choose(habits) ?? {};
    return { column: columnOf(this.#name, type), ...(mark && { mark }) };
  }

  /** Groups alone, as in `1,234` or `192.168.100.200`, do not make a number. */
  #choose({ usual, distrustsComma }: Habits): Reading | undefined {
    const [first, second] = this.#readings;
    if (first?.type !== "number" || this.#decimal) return first;
    const reading = second ? this.#readings.find(({ mark }) => mark === usual) : first;
    if (reading?.mark === "," && distrustsComma) return undefined;
    return reading?.hasFraction ? reading : undefined;
  }

  #statedMark(habits: Habits): DecimalMark | undefined {
    const [first, second] = this.#readings;
    if (!second) return first?.mark;
    if (!this.#firstMarked) return habits.usual ?? ".";
    const chosen = this.#choose(habits);
    if (chosen) return chosen.mark;
    const { text, line } = this.#firstMarked;
    const fault = `${this.#quote(text)} can be read as two different numbers.`;
    throw new FileError(`${fault} Set "decimal" to "." or ",".`, line);
  }

  #quote(text: string): string {
    return `${quoteValue(text)} in the column "${labelOf(this.#name)}"`;
  }
}
