import { type Json, kindOf } from "../../data/json.ts";
import { quoteValue } from "../../data/quote-value.ts";
import type { Conditions } from "../../runtime/conditions/conditions.ts";
import { numberOf, type OperatorName } from "../../runtime/conditions/operators.ts";
import type { Column } from "../table.ts";
import { isMixed, isNested, isNumeric, isUntyped } from "./column.ts";
import { type ColumnCheck, whatItHolds } from "./column-check.ts";

const ORDERING: readonly OperatorName[] = ["gt", "gte", "lt", "lte"];
const ON_TEXT: readonly OperatorName[] = ["starts_with", "ends_with", "matches"];

/** Finds the tests that name no column, and those that no value of their column could pass. */
export function checkConditions(
  { all, any, field, op, value = null }: Conditions,
  columns: readonly Column[],
  check: ColumnCheck,
  setting = "conditions",
): void {
  for (const [at, member] of (all ?? any ?? []).entries()) {
    checkConditions(member, columns, check, `${setting}.${all ? "all" : "any"}[${at}]`);
  }
  if (typeof field !== "string" || op === undefined) return;
  const column = check.find(columns, field, `${setting}.field`);
  if (isUntyped(column) || isMixed(column)) return;

  if (!canTest(column, op)) {
    check.fault(`${setting}.op`, `${whatItHolds(column)}, which "${op}" cannot test.`);
  } else if (!canCompare(column, op, value)) {
    const given = typeof value === "string" ? `the text ${quoteValue(value)}` : kindOf(value);
    const advice = column.type === "boolean" ? " Write true or false without quotes." : "";
    check.fault(
      `${setting}.value`,
      `${whatItHolds(column)}, which "${op}" cannot compare with ${given}.${advice}`,
    );
  }
}

function canTest(column: Column, op: OperatorName): boolean {
  if (ORDERING.includes(op)) return column.type === "string" || isNumeric(column);
  return !(ON_TEXT.includes(op) && isNested(column));
}

function canCompare(column: Column, op: OperatorName, value: Json): boolean {
  if (column.type === "boolean" && op.endsWith("equals")) {
    return value !== "true" && value !== "false";
  }
  if (value === null || !ORDERING.includes(op)) return true;
  return numberOf(value) !== undefined || (typeof value === "string" && !isNumeric(column));
}
