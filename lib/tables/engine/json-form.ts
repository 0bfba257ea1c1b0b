import { timestampToText } from "../sql/cell.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../sql/sql.ts";

const LIST = /^(.*)\[\d*\]$/s;
const STRUCT = /^STRUCT\((.*)\)$/s;
const TYPE_TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|./gs;
const FIELD = /^("(?:[^"]|"")*"|\S+) (.*)$/s;

/** A double holds any decimal of this many digits. */
const EXACT_DIGITS = 15;

/**
 * A value as it is written in JSON, where DuckDB's own way is not JSON, not exact or not ISO 8601.
 * Each form casts back to the very same value. Gives `value` itself where nothing needs changing.
 */
export function jsonForm(value: Sql, sqlType: string, depth = 0): Sql {
  const [, memberType] = LIST.exec(sqlType) ?? [];
  if (memberType) {
    const member = raw(`member_${depth}`);
    const form = jsonForm(member, memberType, depth + 1);
    return form === member ? value : sql`list_transform(${value}, lambda ${member}: ${form})`;
  }
  const [, fields] = STRUCT.exec(sqlType) ?? [];
  if (fields) return structForm(value, fields, depth);

  const text = sql`CAST(${value} AS VARCHAR)`;
  if (sqlType === "DOUBLE" || sqlType === "FLOAT") {
    // By way of its text, a float of 0.1 does not become 0.10000000149.
    const number = sqlType === "FLOAT" ? sql`CAST(${text} AS DOUBLE)` : value;
    return sql`CASE WHEN isfinite(${value}) THEN to_json(${number})
      WHEN isnan(${value}) THEN to_json('NaN') WHEN ${value} > 0 THEN to_json('Infinity')
      WHEN ${value} < 0 THEN to_json('-Infinity') END`;
  }
  if (Number(/^DECIMAL\((\d+)/.exec(sqlType)?.[1]) > EXACT_DIGITS) {
    const number = sql`CAST(${text} AS DOUBLE)`;
    return sql`CASE WHEN TRY_CAST(CAST(${number} AS VARCHAR) AS ${raw(sqlType)}) = ${value}
      THEN to_json(${number}) ELSE to_json(${text}) END`;
  }
  if (sqlType.startsWith("TIMESTAMP")) return timestampToText(value);
  return value;
}

function structForm(value: Sql, written: string, depth: number): Sql {
  let isChanged = false;
  const fields = splitFields(written).map((field) => {
    const [, name = "", sqlType = ""] = FIELD.exec(field) ?? [];
    const quoted = name.startsWith('"') ? raw(name) : quoteName(name);
    const own = sql`(${value}).${quoted}`;
    const form = jsonForm(own, sqlType, depth);
    isChanged ||= form !== own;
    return sql`${quoted} := ${form}`;
  });
  if (!isChanged) return value;
  return sql`CASE WHEN ${value} IS NOT NULL THEN struct_pack(${joinSql(fields)}) END`;
}

function splitFields(written: string): string[] {
  const fields = [""];
  let depth = 0;
  for (const [token] of written.matchAll(TYPE_TOKEN)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (token === "," && depth === 0) fields.push("");
    else fields[fields.length - 1] += token;
  }
  return fields.map((field) => field.trim());
}
