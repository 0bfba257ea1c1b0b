import { isRecord, type Json, ownField } from "../../../data/json.ts";
import type { Finding } from "../../problem.ts";
import { type Entries, type Scalar, type Tree, textOf } from "./tree.ts";

const TEXT = { type: "string" };
const NUMBER = { type: "number" };
const ORDERINGS = ["gt", "gte", "lt", "lte"];
const DECIMAL = /^-?(0|[1-9]\d*)?\.\d+$/;
const MAX_EXACT_DIGITS = 15;

/**
 * YAML leaves it to the reader whether `1.10` or `no` is text. So a value is read as the kind that
 * its JSON Schema asks for, and where that leaves a choice, so that no digit is lost.
 */
export function toJson(tree: Tree, schema: unknown, notes: Finding[]): Json {
  const choices = choicesOf(schema);
  if (tree.kind === "scalar") return readScalar(tree, choices, notes);
  const inner = (pick: (choice: unknown) => unknown) => ({
    anyOf: choices.map(pick).filter(isRecord),
  });
  if (tree.kind === "list") {
    const items = inner((choice) => ownField(choice, "items"));
    return tree.items.map((item) => toJson(item, items, notes));
  }
  const fieldOf = (key: string) =>
    conditionField(tree.entries, key) ??
    inner(
      (choice) =>
        ownField(ownField(choice, "properties"), key) ?? ownField(choice, "additionalProperties"),
    );
  return Object.fromEntries(
    Array.from(tree.entries, ([key, each]) => [key, toJson(each, fieldOf(key), notes)]),
  );
}

function choicesOf(schema: unknown): unknown[] {
  const choices = ownField(schema, "anyOf") ?? ownField(schema, "oneOf");
  return Array.isArray(choices) ? choices.flatMap(choicesOf) : [schema];
}

/** Text that is equal to a number compares as one, so `1.10` as text suits either kind of column. */
function conditionField(entries: Entries, key: string): object | undefined {
  const op = textOf(entries.get("op"));
  if (op === undefined || !entries.has("field")) return undefined;
  if (key !== "value") return TEXT;
  if (ORDERINGS.includes(op)) return NUMBER;
  const either = { type: ["string", "number", "boolean"] };
  return { ...either, items: either };
}

function readScalar(scalar: Scalar & { line: number }, choices: unknown[], notes: Finding[]): Json {
  const { value, text, line } = scalar;
  const kinds = choices.flatMap((choice) => ownField(choice, "type") ?? []);
  const takesText = kinds.includes("string");
  if (value === null) return null;
  if (typeof value === "string") {
    const isSwitch = kinds.includes("boolean") && !takesText && /^(yes|no|on|off)$/i.test(value);
    return isSwitch ? /^(yes|on)$/i.test(value) : value;
  }
  if (typeof value === "boolean") return takesText && !kinds.includes("boolean") ? text : value;

  const takesNumber = kinds.includes("number") || kinds.includes("integer");
  if (takesText && !takesNumber) return text;
  if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return text;
  if (String(value) === text || (takesNumber && !takesText)) return value;
  if (takesText || !DECIMAL.test(text) || text.length > MAX_EXACT_DIGITS + 1) return text;
  const message = `${text} is read as the number ${value}. Write "${text}" for the text, or ${value}.`;
  notes.push({ line, message });
  return value;
}
