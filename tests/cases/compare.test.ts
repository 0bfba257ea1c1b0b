import { expect, test } from "vitest";
import { formatPath } from "../../lib/data/format-path.ts";
import { compare } from "../../lib/testing/compare.ts";
import { describeFailure } from "../../lib/testing/describe-failure.ts";
import { checkMatchers, exactly } from "../../lib/testing/matchers.ts";

const described = (expected, got) =>
  describeFailure({ faults: [], differences: compare(expected, got, ["output"]) });

test.each([
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, []],
  [{ a: 1 }, { a: "1", b: 2 }, ["a", "b"]],
  [{ a: null }, {}, ["a"]],
  [{ constructor: { $any: true } }, {}, ["constructor"]],
  [[1, 2], [1], ["[1]"]],
  [[], {}, [""]],
  [{ a: { $any: true }, b: { $any: "number" } }, { a: null, b: "1" }, ["b"]],
  [{ $partial: { a: [{ b: 1 }] } }, { a: [{ b: 1, c: 2 }], d: 3 }, []],
  [{ $partial: { a: [1] } }, { a: [1, 2] }, ["a[1]"]],
  [[{ $contains: "ell" }, { $contains: "x" }], ["hello", "hello"], ["[1]"]],
  [[{ $contains: { a: 1 } }, { $contains: 3 }], [[{ a: 1 }], [1, 2]], ["[1]"]],
  [[{ $matches: "^a\\d$" }, { $matches: "1" }], ["a1", 1], ["[1]"]],
  [{ $literal: { $any: true } }, 5, [""]],
])("%j against %j differs at %j", (expected, got, paths) => {
  expect(compare(expected, got, []).map(({ path }) => formatPath(path))).toEqual(paths);
});

test("data in the shape of a matcher can be expected exactly", () => {
  const data = [{ $any: "thing" }, { $anny: 1 }, { $in: [1] }, { $and: [] }];
  expect(checkMatchers(exactly(data), [])).toEqual([]);
  expect(compare(exactly(data), data, [])).toEqual([]);
});

test("text differs by line, with a little around it", () => {
  const text = (middle) => ["a", "b", "c", "d", middle, "e", "f", "g"].join("\n");
  expect(described(text("old"), text("old "))).toEqual([
    "output (- expected, + got)",
    ...["    …", "    c", "    d", "  - old", '  + "old "', "    e", "    f", "    …"],
  ]);
});

test("a long value is cut around its difference, and many differences are counted", () => {
  const long = (middle) => "x".repeat(5000) + middle + "y".repeat(5000);
  expect(described(long("A"), long("B"))[2]).toMatch(/^ {2}got +…x{75}By{224}…$/);
  expect(described(Array(25).fill(0), Array(25).fill(1)).at(-1)).toBe("… and 5 more");
});
