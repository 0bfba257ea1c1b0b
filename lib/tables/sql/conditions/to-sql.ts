import type { Json } from "../../../data/json.ts";
import { type Conditions, meetsConditions } from "../../../runtime/conditions/conditions.ts";
import type { OperatorName } from "../../../runtime/conditions/operators.ts";
import type { Column } from "../../table.ts";
import { type Cell, cellNamed, numberToText } from "../cell.ts";
import { raw, type Sql, sql } from "../sql.ts";
import { type Comparison, compare, equals } from "./compare.ts";
import { isIn } from "./is-in.ts";
import {
  allOf,
  anyOf,
  jsonSubject,
  type Operand,
  type Subject,
  subjectOf,
  type Test,
  whether,
} from "./subject.ts";

type Operator = (subject: Subject, expected: Json) => Sql;

const inList: Operator = (subject, list) => isIn(subject, Array.isArray(list) ? list : []);

/** Each is true for just the values for which its namesake in `OPERATORS` is. */
const SQL_OPERATORS: Record<OperatorName, Operator> = {
  equals,
  not_equals: not(equals),
  gt: ordered(">"),
  gte: ordered(">="),
  lt: ordered("<"),
  lte: ordered("<="),
  contains,
  not_contains: not(contains),
  starts_with: onText("starts_with"),
  ends_with: onText("ends_with"),
  in: inList,
  not_in: not(inList),
  is_null: ({ isNull }) => isNull,
  is_not_null: not(({ isNull }) => isNull),
  is_empty: isEmpty,
  is_not_empty: not(isEmpty),
  matches: onText("regexp_matches"),
};

/** True where a row meets the conditions, and false or null where it does not. */
export function conditionsToSql(conditions: Conditions, columns: readonly Column[]): Sql {
  const { all, any, field, op, value = null } = conditions;
  if (all) return allOf(all.map((member) => conditionsToSql(member, columns)));
  if (any) return anyOf(any.map((member) => conditionsToSql(member, columns)));
  // A template's value is the same for every row.
  if (typeof field !== "string" || !op) return sql`${meetsConditions(conditions, null)}`;
  return SQL_OPERATORS[op](subjectOf(cellNamed(columns, field)), value);
}

export function cellsIn({ all, any, field }: Conditions, columns: readonly Column[]): Cell[] {
  if (typeof field === "string") return [cellNamed(columns, field)];
  return (all ?? any ?? []).flatMap((member) => cellsIn(member, columns));
}

function not(operator: Operator): Operator {
  return (subject, expected) => sql`((${operator(subject, expected)}) IS NOT TRUE)`;
}

function ordered(op: Comparison): Operator {
  return (subject, expected) => whether(subject, (operand) => compare(operand, op, expected));
}

function onText(test: string): Operator {
  return (subject, expected) => whether(subject, (operand) => textTest(test, operand, expected));
}

function textTest(test: string, { kind, value }: Operand, expected: Json): Test {
  if (typeof expected === "object" || kind === "list" || kind === "record") return false;
  const text = kind === "number" ? numberToText(value) : sql`CAST(${value} AS VARCHAR)`;
  return sql`${raw(test)}(${text}, ${String(expected)})`;
}

function contains(subject: Subject, expected: Json): Sql {
  return whether(subject, (operand) => {
    if (operand.kind !== "list") return textTest("contains", operand, expected);
    const isIt = equals(jsonSubject(raw("item")), expected);
    return sql`len(list_filter(json_extract(${operand.value}, '$[*]'), lambda item: ${isIt})) > 0`;
  });
}

function isEmpty(subject: Subject): Sql {
  const hasNothing = whether(subject, ({ kind, value }) => {
    if (kind === "list") return sql`json_array_length(${value}) = 0`;
    if (kind === "record") return sql`len(json_keys(${value})) = 0`;
    return kind === "text" && sql`${value} = ''`;
  });
  return anyOf([subject.isNull, hasNothing]);
}
