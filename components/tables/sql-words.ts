import type { Suggestion } from "../inspector/fields/suggestions.ts";
import { type Completion, openTemplateAt } from "../inspector/templates/complete-path.ts";

/** The words that DuckDB takes for a column's name only in quotes. */
const RESERVED = new Set(
  `all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by case
  cast check collate collation column concurrently constraint create cross default deferrable desc
  describe distinct do else end except false fetch for foreign freeze from full glob group having
  ilike in initially inner intersect into is isnull join lambda lateral leading left like limit
  natural not notnull null offset on only or order outer overlaps pivot pivot_longer pivot_wider
  placing positional primary qualify references returning right select semi show similar some
  summarize symmetric table tablesample then to trailing true union unique unpack unpivot using
  variadic verbose when where window with`.split(/\s+/),
);

const CLOSED_QUOTES = /'[^']*'|"[^"]*"/g;
const WORD_AT_END = /[\p{L}\p{N}_]*$/u;
const REST_OF_WORD = /^[\p{L}\p{N}_]*/u;
const REST_OF_NAME = /^[\p{L}\p{N}_ ]*"|^/u;
const MAX_WORD_LENGTH = 200;

/** A column's name as it is written in SQL. */
export function sqlNameOf(name: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase());
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The columns that could finish the word at the caret. There are none in a string or a template. */
export function completeColumn(
  text: string,
  caret: number,
  columns: readonly Suggestion[],
): Completion[] {
  const before = text.slice(0, caret);
  const openQuote = /['"].*$/s.exec(before.replace(CLOSED_QUOTES, " "))?.[0];
  if (openQuote?.startsWith("'") || openTemplateAt(text, caret) !== undefined) return [];
  const word = openQuote ?? WORD_AT_END.exec(before.slice(-MAX_WORD_LENGTH))?.[0] ?? "";
  const rest = (openQuote ? REST_OF_NAME : REST_OF_WORD).exec(text.slice(caret))?.[0] ?? "";
  const typed = word.replace(/^"/, "").toLowerCase();
  return columns
    .filter(({ value }) => value.toLowerCase().startsWith(typed))
    .map(({ value, detail = "" }) => ({
      label: value,
      detail,
      from: caret - word.length,
      to: caret + rest.length,
      insert: sqlNameOf(value),
      hasFields: false,
    }));
}

/** Whether a word has been begun at the caret. A list at every space would be in the way. */
export function isInWord(text: string, caret: number): boolean {
  return /[\p{L}\p{N}_"]/u.test(text.charAt(caret - 1));
}
