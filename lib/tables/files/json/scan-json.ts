import { pointerTo } from "../../../data/json-pointer.ts";
import { labelOf } from "../../columns/column.ts";
import { joinSql, quoteName, raw, type Sql, sql } from "../../sql/sql.ts";
import type { ColumnType } from "../../table.ts";
import type { Field, JsonSource } from "../file-source.ts";
import { readValue } from "../read-value.ts";
import { MAX_ROW_LENGTH, type TextFile } from "../text-file.ts";
import { JsonRows } from "./json-rows.ts";

/** DuckDB's `read_json` would drop a key that it was not told of, so this reads whole objects. */
export function scanJson(source: JsonSource, path: string, surprise: Sql): Sql {
  const { fields, isList, needsCopy } = source;
  const keys = fields.map(({ column }) => labelOf(column));
  const listOf = (texts: string[]) => sql`[${joinSql(texts.map((text) => sql`${text}`))}]`;
  const pointers = keys.map((key) => pointerTo([key]));
  const values = fields.map(
    (field, at) =>
      sql`${readMember(raw(`entry.members[${at + 1}]`), field, surprise)}
        AS ${quoteName(field.column.name)}`,
  );
  const format = isList && !needsCopy ? "array" : "newline_delimited";
  return sql`SELECT ${joinSql(values)} FROM (
    SELECT json_extract(json, ${listOf(pointers)}) AS members
    FROM read_json_objects(${path}, format = ${format}, maximum_object_size = ${MAX_ROW_LENGTH},
      hive_partitioning = false, compression = 'uncompressed')
    WHERE CASE WHEN starts_with(json, '{') AND list_has_all(${listOf(keys)}, json_keys(json))
      THEN true ELSE ${surprise} END) AS entry`;
}

function readMember(json: Sql, field: Field, surprise: Sql): Sql {
  const text = sql`(${json} ->> '$')`;
  const { type, sqlType } = field.column;
  const kind = sql`json_type(${json})`;
  const number = sql`TRY_CAST(${text} AS DOUBLE)`;
  const isSafe = sql`abs(${number}) <= ${Number.MAX_SAFE_INTEGER}`;
  const isNumber = sql`${kind} IN ('BIGINT', 'UBIGINT', 'DOUBLE')`;
  if (field.basis === "stated") {
    const spelled = readValue(text, field, surprise);
    // A decimal mark is a matter of text alone.
    return type === "number"
      ? sql`CASE WHEN ${isNumber} THEN ${number} ELSE ${spelled} END`
      : spelled;
  }

  // As everywhere, an integer that a double cannot hold is the text of its digits.
  const isLong = sql`(NOT ${isSafe} AND regexp_full_match(${text}, '-?[0-9]+'))`;
  const readings: Record<ColumnType, [fits: Sql, value: Sql]> = {
    string: [sql`${kind} = 'VARCHAR' OR ${isLong}`, text],
    integer: [sql`${isNumber} AND ${isSafe} AND ${number} % 1 = 0`, number],
    number: [sql`${isNumber} AND NOT ${isLong}`, number],
    boolean: [sql`${kind} = 'BOOLEAN'`, text],
    array: [sql`${kind} = 'ARRAY'`, json],
    object: [raw("true"), json],
  };
  const [fits, value] = readings[type];
  return sql`CASE WHEN ${text} IS NULL THEN NULL
    WHEN ${fits} THEN CAST(${value} AS ${raw(sqlType)}) ELSE ${surprise} END`;
}

/** The rows as they were written, one on each line. */
export async function* tidyJson(text: TextFile, isList: boolean): AsyncGenerator<string> {
  const rows = new JsonRows(isList);
  for await (const chunk of text.chunks()) {
    yield Array.from(rows.read(chunk), (row) => `${row.text.replace(/[\r\n]/g, "")}\n`).join("");
  }
}
