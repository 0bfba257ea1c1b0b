import { joinSql, raw, type Sql, sql } from "../sql/sql.ts";
import type { Field } from "./file-source.ts";
import { groupMarks, PADDING, spellingOf, TRUE_WORDS, TWO_WAYS } from "./spellings.ts";

/**
 * SQL for a field's value, from its text. DuckDB's own casts would round `1.5` into an integer and
 * drop the zero of `01234`, so a value that the sample did not foresee is `surprise` instead.
 * `quick` holds `WHEN`s to try first.
 */
export function readValue(text: Sql, field: Field, surprise: Sql, quick = raw("")): Sql {
  const { type, sqlType } = field.column;
  const trimmed = sql`trim(${text}, ${PADDING})`;
  const matches = (spelling: string) =>
    sql`regexp_full_match(${text}, ${`(?i)[${PADDING}]*(?:${spelling})[${PADDING}]*`})`;

  if (type !== "integer" && type !== "number" && type !== "boolean") {
    if (field.basis !== "unseen") return text;
    const notText = [
      spellingOf("boolean"),
      spellingOf("number"),
      spellingOf("number", { mark: "," }),
    ];
    return sql`CASE WHEN ${matches(notText.join("|"))} THEN ${surprise} ELSE ${text} END`;
  }

  const mark = field.mark ?? ".";
  const tidied =
    type === "boolean"
      ? sql`lower(${trimmed}) IN (${joinSql(TRUE_WORDS.map((word) => sql`${word}`))})`
      : sql`CAST(translate(${trimmed}, ${mark + groupMarks(mark)}, '.') AS ${raw(sqlType)})`;
  const doubt = field.isMarkAssumed ? sql`WHEN ${matches(TWO_WAYS)} THEN ${surprise}` : raw("");
  return sql`CASE ${doubt} ${quick} WHEN ${matches(spellingOf(type, field))} THEN ${tidied}
    WHEN ${trimmed} <> '' THEN ${surprise} END`;
}
