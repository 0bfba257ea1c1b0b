import type { Json } from "../../../data/json.ts";
import type { Conditions } from "../../../runtime/conditions/conditions.ts";
import { numberOf } from "../../../runtime/conditions/operators.ts";
import { readNumber } from "../cell.ts";
import { raw, type Sql, sql } from "../sql.ts";
import { fitsHugeInteger, operandEquals } from "./compare.ts";
import { anyOf, type Operand, type Subject, type Test, whether } from "./subject.ts";

/** A longer list is joined to the rows, which is faster than searching it but loses their order. */
const MAX_SEARCHED = 32;

export function hasLongList({ all, any, op, value }: Conditions): boolean {
  const isLong = Array.isArray(value) && value.length > MAX_SEARCHED;
  return (all ?? any)?.some(hasLongList) ?? (isLong && (op === "in" || op === "not_in"));
}

export function isIn(subject: Subject, list: readonly Json[]): Sql {
  const found = whether(subject, (operand) => operandIsIn(operand, list));
  return anyOf([found, list.includes(null) && subject.isNull]);
}

function operandIsIn(operand: Operand, list: readonly Json[]): Test {
  const { kind, value } = operand;
  const oneByOne = (members: readonly Json[]) =>
    anyOf([...new Set(members)].map((member) => operandEquals(operand, member)));

  if (kind === "text") {
    const texts = list.filter((member) => typeof member === "string");
    const numbers = list.filter((member) => typeof member === "number");
    const isSmall = (number: number) => Math.abs(number) <= Number.MAX_SAFE_INTEGER;
    return anyOf([
      isAmong(value, texts, "VARCHAR"),
      isAmong(readNumber(value).double, numbers.filter(isSmall), "DOUBLE"),
      oneByOne(numbers.filter((number) => !isSmall(number))),
    ]);
  }
  const numbers = list.flatMap((member) => numberOf(member) ?? []);
  if (kind === "integer") {
    const whole = numbers.filter((each) => typeof each === "bigint" || Number.isInteger(each));
    return isAmong(value, whole.filter(fitsHugeInteger).map(BigInt), "HUGEINT");
  }
  if (kind === "number") {
    const exact = numbers.filter(
      (each) => typeof each === "number" || BigInt(Number(each)) === each,
    );
    return isAmong(value, exact, "DOUBLE");
  }
  return oneByOne(list);
}

function isAmong(value: Sql, members: readonly (string | number | bigint)[], type: string): Test {
  if (members.length === 0) return false;
  const texts = sql`from_json(${JSON.stringify(members.map(String))}, '["VARCHAR"]')`;
  const list = sql`CAST(${texts} AS ${raw(type)}[])`;
  return members.length > MAX_SEARCHED
    ? sql`${value} IN (SELECT unnest(${list}))`
    : sql`list_contains(${list}, ${value})`;
}
