import { isJson, isNested, isUntyped } from "../../columns/column.ts";
import { type Cell, textOf } from "../cell.ts";
import { joinSql, raw, type Sql, sql } from "../sql.ts";

/** A value of a known kind. A list or a record is JSON, and a number is a `DOUBLE`. */
export type Operand = {
  kind: "text" | "integer" | "number" | "boolean" | "list" | "record";
  value: Sql;
};

/** What a condition tests. A JSON value may be of any kind, so each operand says `when` it holds. */
export type Subject = { isNull: Sql; operands: (Operand & { when?: Sql })[] };

/** A test, or `false` where no value can pass. It may be null where it fails. */
export type Test = Sql | false;

export function subjectOf(cell: Cell): Subject {
  const { column, value } = cell;
  if (isUntyped(column)) return { isNull: raw("TRUE"), operands: [] };
  if (isNested(column) || isJson(column)) {
    const subject = jsonSubject(isJson(column) ? value : sql`to_json(${value})`);
    return { ...subject, isNull: sql`(${value} IS NULL OR ${subject.isNull})` };
  }
  const only = (operand: Operand) => ({
    isNull: sql`${value} IS NULL`,
    operands: [operand],
  });
  if (column.type === "integer" || column.type === "boolean") {
    return only({ kind: column.type, value });
  }
  if (column.type === "string") return only({ kind: "text", value: textOf(cell) });
  // JSON has no infinity, so it is no number to a condition either.
  const finite = sql`CASE WHEN isfinite(${value}) THEN CAST(${value} AS DOUBLE) END`;
  return only({ kind: "number", value: finite });
}

export function jsonSubject(json: Sql): Subject {
  const isOf = (types: string) => sql`json_type(${json}) IN (${raw(types)})`;
  const text = sql`json_extract_string(${json}, '$')`;
  const number = sql`TRY_CAST(${text} AS DOUBLE)`;
  return {
    isNull: isOf("'NULL'"),
    operands: [
      { kind: "text", value: text, when: isOf("'VARCHAR'") },
      { kind: "number", value: number, when: isOf("'UBIGINT', 'BIGINT', 'DOUBLE'") },
      { kind: "boolean", value: sql`(${text} = 'true')`, when: isOf("'BOOLEAN'") },
      { kind: "list", value: json, when: isOf("'ARRAY'") },
      { kind: "record", value: json, when: isOf("'OBJECT'") },
    ],
  };
}

/** Whether the subject, in whichever kind it is, passes. A null never does. */
export function whether({ operands }: Subject, passes: (operand: Operand) => Test): Sql {
  return anyOf(
    operands.map((operand) => {
      const test = passes(operand);
      return test && operand.when ? allOf([operand.when, test]) : test;
    }),
  );
}

export function anyOf(tests: readonly Test[]): Sql {
  const possible = tests.filter((test) => test !== false);
  return possible.length > 0 ? sql`(${joinSql(possible, " OR ")})` : raw("FALSE");
}

export function allOf(tests: readonly Sql[]): Sql {
  return tests.length > 0 ? sql`(${joinSql(tests, " AND ")})` : raw("TRUE");
}
