import { expect, test } from "vitest";
import { FILLER, many, read } from "./support.ts";

const ROWS = [
  { id: "8202522731445525542123", day: "2026-03-04", n: 1, tags: ["é"], "a/b": { c: "}" }, any: 1 },
  { id: "7", day: null, n: 2.5, tags: [], "a/b": null, any: "one" },
];
const asWritten = (text) => text.replace(/"(\d{20,})"/, "$1");
const LIST = asWritten(JSON.stringify(ROWS, null, 2));
const LINES = asWritten(ROWS.map((row) => `${JSON.stringify(row)}\r\n\r\n`).join(""));

test.each([
  ["in.json", LIST],
  ["in.json", `\ufeff${LIST}`],
  ["in.json", Buffer.from(LIST, "utf16le")],
  ["in.json", LINES],
  ["in.jsonl", LINES],
  ["in.ndjson", `\ufeff${LINES}`],
  ["upload", LIST],
])("%s %# keeps every value as it is", async (name, content) => {
  expect(await read(content, {}, name)).toEqual(ROWS);
});

test.each(["", "[]", " [ ]\n"])("%j has no rows", async (content) => {
  expect(await read(content, {}, "in.json")).toEqual([]);
});

test("a stated type converts", async () => {
  const types = { a: "number", b: "string" };
  expect(await read('[{"a":"1.5","b":2}]', { types }, "in.json")).toEqual([{ a: 1.5, b: "2" }]);
});

const START = `[\n${many(`{"n":1,"e":null,"pad":"${FILLER}"},\n`)}`;

test.each([
  ['{"n":2,"late":true}', { n: 2, late: true }],
  ['{"n":2.5}', { n: 2.5 }],
  ['{"n":"007"}', { n: "007" }],
  ['{"n":9007199254740993}', { n: "9007199254740993" }],
  ['{"e":5}', { e: 5 }],
])("%s past the sample is not lost", async (late, last) => {
  const rows = await read(`${START}${late}]`, {}, "in.json");
  expect([rows[0], rows.at(-1)]).toMatchObject([{ n: 1 }, last]);
});

test.each([
  ["in.json", '{"rows":[{"a":1}]}', "this file is not a list"],
  ["in.json", '[\n{"a":1},\n2]', "line 3: An object should follow"],
  ["in.json", '[\n{"a":1,\n"b" 2}]', "line 3: This is not valid JSON: a colon"],
  ["in.json", '[{"a":1}', "the closing ] is missing"],
  ["in.jsonl", '{"a":1}\n\n{"a":\n{"a":3}\n', "line 3: This is not valid JSON"],
  ["in.jsonl", '{"a":1}\n[1]\n', "line 2: Each row must be an object"],
  ["in.json", `${START}{"n":}]`, `line ${START.split("\n").length}: This is not valid JSON`],
  ["in.json", `${START}null]`, `line ${START.split("\n").length}: An object should follow`],
  ["in.json", `${START}{"n":1}`, "the closing ] is missing"],
])("%s fault %# is explained", async (name, content, message) => {
  await expect(read(content, {}, name)).rejects.toThrow(message);
});

test("the decimal mark of a stated number is asked for, and only text has one", async () => {
  const numbers = (decimal) =>
    read('[{"v":1.234},{"v":"1,234"}]', { types: { v: "number" }, decimal }, "in.json");
  await expect(numbers()).rejects.toThrow('Set "decimal"');
  expect(await numbers(",")).toEqual([{ v: 1.234 }, { v: 1.234 }]);
  expect(await numbers(".")).toEqual([{ v: 1.234 }, { v: 1234 }]);
});
