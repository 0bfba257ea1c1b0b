import { isRecord, type Json } from "../../../data/json.ts";
import { pointerTo } from "../../../data/json-pointer.ts";
import { numberOf } from "../../../runtime/conditions/operators.ts";
import { readNumber } from "../cell.ts";
import { digits } from "../rows.ts";
import { raw, type Sql, sql } from "../sql.ts";
import { allOf, jsonSubject, type Operand, type Subject, type Test, whether } from "./subject.ts";

export type Comparison = "=" | "<" | "<=" | ">" | ">=";

/** From here on, UTF-16 and UTF-8 put characters in different orders. */
const HIGH_CHARACTER = /[\u{e000}-\u{10ffff}]/u;

export function equals(subject: Subject, expected: Json): Sql {
  if (expected === null) return subject.isNull;
  return whether(subject, (operand) => operandEquals(operand, expected));
}

export function operandEquals(operand: Operand, expected: Json): Test {
  const { kind, value } = operand;
  if (kind === "list") return Array.isArray(expected) && hasMembers(value, expected);
  if (kind === "record") return isRecord(expected) && hasMembers(value, expected);
  if (kind === "boolean") return typeof expected === "boolean" && sql`${value} = ${expected}`;
  if (kind === "text" && typeof expected === "string") return sql`${value} = ${expected}`;
  return compare(operand, "=", expected);
}

/** As numbers where both sides are numeric, else as text where both are text. */
export function compare({ kind, value }: Operand, op: Comparison, expected: Json): Test {
  const number = numberOf(expected);
  if (kind === "integer") return number !== undefined && compareInteger(value, op, number);
  if (kind === "number") return number !== undefined && compareDouble(value, op, number);
  if (kind !== "text") return false;
  const asText = typeof expected === "string" && compareText(value, op, expected);
  if (number === undefined) return asText;
  const asNumber = compareNumericText(value, op, number);
  return asText ? sql`coalesce(${asNumber}, ${asText})` : asNumber;
}

export function fitsHugeInteger(number: number | bigint): boolean {
  return -(2 ** 127) < number && number < 2 ** 127;
}

function hasMembers(json: Sql, expected: object): Sql {
  const entries = Object.entries(expected) as [string, Json][];
  const size = Array.isArray(expected)
    ? sql`json_array_length(${json})`
    : sql`len(json_keys(${json}))`;
  const members = entries.map(([key, member]) => {
    const pointer = pointerTo([key]);
    return equals(jsonSubject(sql`json_extract(${json}, ${pointer})`), member);
  });
  return allOf([sql`${size} = ${entries.length}`, ...members]);
}

function compareInteger(value: Sql, op: Comparison, number: number | bigint): Test {
  if (!fitsHugeInteger(number)) {
    return op.startsWith(number > 0 ? "<" : ">") && sql`${value} IS NOT NULL`;
  }
  const floor = typeof number === "bigint" ? number : BigInt(Math.floor(number));
  const type = raw(BigInt.asIntN(64, floor) === floor ? "BIGINT" : "HUGEINT");
  const exact = towards(op, floor, number);
  return exact && sql`${value} ${raw(exact)} CAST(${String(floor)} AS ${type})`;
}

function compareDouble(value: Sql, op: Comparison, number: number | bigint): Test {
  const nearest = Number(number);
  const exact = towards(op, nearest, number);
  return exact && sql`${value} ${raw(exact)} CAST(${String(nearest)} AS DOUBLE)`;
}

/** The comparison with `nearest` that means `op` with a number which the type cannot hold. */
function towards(op: Comparison, nearest: number | bigint, number: number | bigint) {
  if (!(nearest < number || nearest > number)) return op;
  if (op === "=") return false;
  if (op.startsWith(">")) return nearest > number ? ">=" : ">";
  return nearest > number ? "<" : "<=";
}

/** Null where the text is no number. A long id compares by all of its digits. */
function compareNumericText(text: Sql, op: Comparison, number: number | bigint): Sql {
  const { trimmed, isInteger, double } = readNumber(text);
  const roughly = compareDouble(double, op, number) || raw("FALSE");
  const size = Math.abs(Number(number));
  if (size <= Number.MAX_SAFE_INTEGER || size === Number.POSITIVE_INFINITY) return roughly;

  const isNegative = number < 0;
  const magnitude = String(BigInt(number)).replace("-", "").padStart(100, "0");
  const own = sql`lpad(ltrim(${trimmed}, '+-'), ${digits(magnitude.length)}, '0')`;
  const [left, right] = isNegative ? [magnitude, own] : [own, magnitude];
  return sql`CASE WHEN ${isInteger} IS NOT TRUE THEN ${roughly}
    WHEN starts_with(${trimmed}, '-') = ${isNegative} THEN ${left} ${raw(op)} ${right}
    ELSE ${op.startsWith(isNegative ? ">" : "<")} END`;
}

function compareText(text: Sql, op: Comparison, expected: string): Sql {
  if (!HIGH_CHARACTER.test(expected)) return sql`${text} ${raw(op)} ${expected}`;
  return sql`${inUtf16Order(text)} ${raw(op)} ${inUtf16Order(sql`${expected}`)}`;
}

/** JavaScript has U+E000 to U+FFFF last, so each of them goes behind the last character of all. */
function inUtf16Order(text: Sql): Sql {
  const last = "\u{10ffff}";
  const escaped = sql`replace(${text}, ${last}, ${`${last} `})`;
  return sql`regexp_replace(${escaped}, ${"[\ue000-\uffff]"}, ${`${last}\\0`}, 'g')`;
}
