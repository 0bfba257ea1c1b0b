import { expect, test } from "vitest";
import { inputPathTo } from "../../components/data/field-drag.ts";
import { completeColumn } from "../../components/tables/sql-words.ts";

const COLUMNS = ["score", "unit price", "order", 'say "hi"'].map((value) => ({ value }));

test.each([
  ["2 * sc|", ["2 * score"]],
  ["SC|ro + 1", ["score + 1"]],
  ["un|", ['"unit price"']],
  ['"unit p|" * 2', ['"unit price" * 2']],
  ["or|", ['"order"']],
  ["'it''s' + sa|", [`'it''s' + "say ""hi"""`]],
  ["name = 'sc|", []],
  ["{{ sc|", []],
])("%s is completed as SQL would name the column", (marked, expected) => {
  const [text, caret] = [marked.replace("|", ""), marked.indexOf("|")];
  const texts = completeColumn(text, caret, COLUMNS).map(
    ({ from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
  );
  expect(texts).toEqual(expected);
});

test("a template names a column bare, unless that would mean something else", () => {
  expect(["name", "index", "class", "unit price"].map(inputPathTo)).toEqual([
    "name",
    "input.index",
    "input.class",
    'input["unit price"]',
  ]);
});
