import { isRecord, type Json } from "../../../data/json.ts";
import { joinSql, raw, type Sql, sql } from "../sql.ts";
import { refusal, syntaxOf, type Token } from "./tokens.ts";

/** Types that can stand before a literal, as in `DATE '2026-01-31'`, but not before a parameter. */
const TYPED_LITERAL = /^(date|time|timestamp|timestamptz|interval|uuid|json)$/;
const UNIT = /^(year|quarter|month|week|day|hour|minute|second|millisecond|microsecond)s?$/;

/** The tokens as SQL that stays within the brackets that it is put in, with its values bound. */
export function writeTokens(all: readonly Token[]): Sql {
  const tokens = all.slice(0, all.findLastIndex((token) => syntaxOf(token) !== ";") + 1);
  const written: Sql[] = [];
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    const syntaxAt = (offset: number) => syntaxOf(tokens[at + offset]);
    depth += Number(syntaxAt(0) === "(") - Number(syntaxAt(0) === ")");
    if (depth < 0) throw refusal('A ")" closes nothing.');
    if (syntaxAt(0) === ";") throw refusal('A ";" would start a second statement. Write only one.');

    const isValue = token.kind === "value" || (token.kind === "text" && token.hasValues);
    if (isValue && TYPED_LITERAL.test(syntaxAt(-1)) && !UNIT.test(syntaxAt(1))) {
      written.pop();
      written.push(sql` CAST(${writeToken(token, syntaxAt)} AS ${raw(syntaxAt(-1))})`);
    } else {
      written.push(sql`${raw(token.isApart ? " " : "")}${writeToken(token, syntaxAt)}`);
    }
  }
  if (depth > 0) throw refusal('A "(" is never closed.');
  return joinSql(written, "");
}

function writeToken(token: Token, syntaxAt: (offset: number) => string): Sql {
  if (token.kind === "sql") return sql` ${token.sql} `;
  if (token.kind === "text" && token.hasValues) return sql`(${token.text})`;
  if (token.kind !== "value") return raw(token.code);

  const { value } = token;
  const isBareList = syntaxAt(-1) === "in";
  const isInBrackets = syntaxAt(-2) === "in" && syntaxAt(-1) === "(" && syntaxAt(1) === ")";
  if (!Array.isArray(value) || !(isBareList || isInBrackets)) return sql`(${valueToSql(value)})`;
  const members =
    value.length > 0 ? joinSql(value.map(valueToSql)) : raw("SELECT NULL WHERE FALSE");
  return isBareList ? sql`(${members})` : members;
}

function valueToSql(value: Json): Sql {
  if (Array.isArray(value)) return sql`[${joinSql(value.map(valueToSql))}]`;
  return isRecord(value) ? sql`CAST(${JSON.stringify(value)} AS JSON)` : sql`${value}`;
}
