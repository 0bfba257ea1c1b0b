import type { SqlText } from "../../operation.ts";
import type { Sql } from "../sql.ts";
import { refusal, syntaxOf, tokensOf, wordOf } from "./tokens.ts";
import { writeTokens } from "./write-tokens.ts";

type Fields = Record<string, SqlText>;

const SEES_ORDER = /^(over|unnest|unlist|generate_subscripts|regexp_split_to_table)$/;
/** DuckDB makes a join of a subquery and of a long `IN`. */
const LOSES_ORDER = /^(over|select|from|values|in|any|all|some)$/;
const VARIES =
  /^(random|uuid(v\d)?|gen_random_uuid|now|today|age|ago|(get_)?current_\w+|localtime\w*|transaction_timestamp)$/;

export function expressionToSql(text: SqlText): Sql {
  const tokens = tokensOf(text);
  if (tokens.length === 0) throw refusal("Write an expression, such as price * quantity.");
  const picksColumns = tokens.some(
    (token, at) =>
      syntaxOf(token) === "#" || (wordOf(token) === "columns" && syntaxOf(tokens[at + 1]) === "("),
  );
  if (picksColumns) throw refusal("Name each column here. For COLUMNS(…) or #1, use data.sql.");
  return writeTokens(tokens);
}

/** All that may be the name of a column or a function, in lower case. */
export function wordsIn(fields: Fields): Set<string> {
  return new Set(Object.values(fields).flatMap(tokensOf).map(wordOf));
}

/** What the expressions may do beyond computing from one row. A false alarm costs only time. */
export function traitsOf(fields: Fields) {
  const words = [...wordsIn(fields)];
  const has = (pattern: RegExp) => words.some((word) => pattern.test(word));
  return { seesOrder: has(SEES_ORDER), losesOrder: has(LOSES_ORDER), varies: has(VARIES) };
}
