import { joinSql, raw, type Sql, sql } from "../../sql/sql.ts";
import type { Alarms } from "../alarms.ts";
import type { CsvSource } from "../file-source.ts";
import { PADDING } from "../spellings.ts";

/**
 * SQL that drops blank rows, and watches the columns at the end that seemed to be empty. Reading
 * every cell for that is slow, so where it can, it goes by those that the query reads anyway.
 * The columns in `cast` have their `looseCast` at hand.
 */
export function isRow(
  { layout, fields, needsCopy, filled = [] }: CsvSource,
  { used, cast }: Record<"used" | "cast", readonly number[]>,
  alarms: Alarms,
): Sql {
  const all = [...layout.headings.keys()];
  const spare = all.slice(fields.length);
  const watch = spare.length > 0 ? sql`WHEN ${holdsAny(spare)} THEN ${alarms.misfit}` : raw("");

  const witness = used.find((at) => filled.includes(at)) ?? filled[0];
  const isPlain = needsCopy ? raw("true") : opensWithValue(witness ?? 0, cast);
  const otherwise =
    witness === undefined
      ? sql`ELSE ${holdsAny(all)}`
      : sql`WHEN ${holdsAny([witness, ...used])} THEN true ELSE ${alarms.mayBeBlank}`;
  return sql`CASE ${watch} WHEN ${isPlain} THEN true ${otherwise} END`;
}

function opensWithValue(at: number, cast: readonly number[]): Sql {
  if (cast.includes(at)) return raw(`n${at} IS NOT NULL`);
  return raw(`c${at} >= '!' AND NOT prefix(c${at}, chr(160))`);
}

function holdsAny(places: readonly number[]): Sql {
  return sql`trim(concat(${joinSql(places.map((at) => raw(`c${at}`)))}), ${PADDING}) <> ''`;
}
