import { writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { endsInQuotes } from "../../../lib/tables/files/csv/ends-in-quotes.ts";
import { FILLER, many, read, scan, scratchFolder } from "./support.ts";

const CLEAN = "zip,city,price\n01234,Köln €,1.5\n99999,Évry,2.25\n";
const ROWS = [
  { zip: "01234", city: "Köln €", price: 1.5 },
  { zip: "99999", city: "Évry", price: 2.25 },
];
const SEMICOLONS = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const utf16 = (text) => Buffer.from(text, "utf16le");
const windows1252 = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

test.each(
  Object.entries({
    "nothing odd": CLEAN,
    "a BOM": `\ufeff${CLEAN}`,
    "UTF-16LE": utf16(`\ufeff${CLEAN}`),
    "UTF-16BE": utf16(`\ufeff${CLEAN}`).swap16(),
    "unmarked UTF-16LE": utf16(CLEAN),
    "unmarked UTF-16BE": utf16(CLEAN).swap16(),
    "Windows-1252": windows1252(CLEAN),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n"),
    "no last line end": CLEAN.trimEnd(),
    semicolons: SEMICOLONS,
    tabs: CLEAN.replaceAll(",", "\t"),
    pipes: CLEAN.replaceAll(",", "|"),
    "a sep= line": `\ufeffsep=;\r\n${SEMICOLONS.replaceAll("\n", "\r\n")}`,
    "a title": `Prices\n${CLEAN}`,
    "a padded title": `Prices,,\n,,\n${CLEAN}`,
    "a title with a comma": `Prices, net\n${CLEAN}`,
    "a title of two cells": `Exported,2026-03-04,\n\n${CLEAN}`,
    "a quoted title": `"Prices,\nnet"\n\n${CLEAN}`,
    "titles with commas above semicolons": `Prices, net\nMarch, 2026\n${SEMICOLONS}`,
    "blank rows": `\n\n${CLEAN.replace("1.5\n", "1.5\n\n,,\n")},,\n\n`,
    "rows of spaces and too few delimiters": `${CLEAN}  \n,\n`,
    "padded headers": CLEAN.replace("zip,city", " zip\u00a0,city  "),
    "a space after each comma": CLEAN.replaceAll(",", ", "),
    "empty columns at the end": CLEAN.replaceAll("\n", ",,\n"),
    "a delimiter after each row but the header": CLEAN.replace(/5\n/g, "5,\n"),
    "a delimiter after the header alone": CLEAN.replace("\n", ",\n"),
    "quotes on everything": `\ufeff${CLEAN.replace(/[^,\n]+/g, '"$&"')}`,
  }),
)("a file with %s reads as the clean one, in one query", async (_, content) => {
  expect(await scan(content)).toMatchObject({ rows: ROWS, queries: 1 });
  expect(Object.keys((await read(content))[0])).toEqual(["zip", "city", "price"]);
});

test.each([
  ['a,b\r\n"x\ny, ""z""",5" nail\r\n', [{ a: 'x\ny, "z"', b: '5" nail' }]],
  ['a\tb\n"Best" buy\t x \n', [{ a: '"Best" buy', b: " x " }]],
  ['a,b,c\n"",,x\n', [{ a: "", b: null, c: "x" }]],
  ['"a","b"\n"","x"\n', [{ a: null, b: "x" }]],
  ["a,,a,a_2\n1,2,3,4\n", [{ a: 1, column2: 2, a_3: 3, a_2: 4 }]],
  [",n\n0,5\n", [{ column1: 0, n: 5 }]],
  ["name,\nAda,3\n", [{ name: "Ada", column2: 3 }]],
  ["Sales\nregion,2025\nnorth,3\n", [{ region: "north", 2025: 3 }]],
  ["name\nAda\n\nBo, Jr.\n", [{ name: "Ada" }, { name: "Bo, Jr." }]],
  ["price\n1,5\n2,25\n", [{ price: 1.5 }, { price: 2.25 }]],
  ["a,b\nx;y,1\n", [{ a: "x;y", b: 1 }]],
  ["a,b\n", []],
  ["", []],
])("%j is read", async (content, rows) => {
  expect(await read(content)).toEqual(rows);
});

test.each([
  [",", ["1", " 2 ", "-3"], {}, [1, 2, -3]],
  [",", ["true", "FALSE"], {}, [true, false]],
  [",", ["1.234", "2e-3", ".5"], {}, [1.234, 0.002, 0.5]],
  [",", ['"1,234.5"', '"2,000"'], {}, [1234.5, 2000]],
  [",", ["1", "+4930123"], {}, ["1", "+4930123"]],
  [",", ["9007199254740993"], {}, ["9007199254740993"]],
  [",", ["03/04/2026"], {}, ["03/04/2026"]],
  [",", ["1e5", "2"], {}, ["1e5", "2"]],
  [",", ['"1,234"'], {}, ["1,234"]],
  [",", ['"1,5"'], {}, ["1,5"]],
  [",", ['"1,234"'], { decimal: "." }, [1234]],
  [",", ['"1,234"'], { decimal: "," }, [1.234]],
  [",", ["007", "+1"], { types: { v: "integer" } }, [7, 1]],
  [",", ["yes", "0"], { types: { v: "boolean" } }, [true, false]],
  [",", ["1.10"], { types: { v: "string" } }, ["1.10"]],
  [";", ["1.234"], {}, ["1.234"]],
  [";", ["1,234"], {}, ["1,234"]],
  [";", ["1.234", "2,5", "1 000,25"], {}, [1234, 2.5, 1000.25]],
  [";", ["1.234", "2.5"], {}, [1.234, 2.5]],
  [";", ["192.168.100.200"], {}, ["192.168.100.200"]],
])("between %j, %j with %j", async (delimiter, cells, options, values) => {
  const content = ["v", ...cells].map((cell) => `k${delimiter}${cell}\n`).join("");
  expect((await read(content, options)).map(({ v }) => v)).toEqual(values);
});

test("settings overrule what would be found", async () => {
  expect(await read("1,2\n", { header: false })).toEqual([{ column1: 1, column2: 2 }]);
  expect(await read('x,"y\n\na:b\n1:2\n', { skipRows: 2, delimiter: ":" })).toEqual([
    { a: 1, b: 2 },
  ]);
  const polish = Buffer.from("a\n\xb3\n", "latin1");
  expect(await read(polish, { encoding: "windows-1250" })).toEqual([{ a: "ł" }]);
});

test.each([
  [
    'Title\n\na,b\n"x\ny",1\n\n1,2,3\n',
    {},
    "line 7: This row has 3 fields, but the header on line 3",
  ],
  ["a,b,c\n1,2,3\n4,5\n", {}, "line 3: This row has 2 fields"],
  ["a,b\n1,2,3\n4,5,6\n", {}, "line 2: This row has 3 fields"],
  ["a,b\nx,y,z\nu,v,w\n", {}, "line 2: This row has 3 fields"],
  ["a,b\n1\n2\n3\n", {}, "line 2: This row has 1 field,"],
  ['a,b\n1,2\n"x,3\n4,5\n', {}, "line 3: A quote that opens here is never closed"],
  ["a,b\n1,2\nx,3\n", { types: { a: "integer" } }, 'line 3: "x" in the column "a" is not a whole'],
  ["a;b\n1.234;2\n", { types: { a: "number" } }, /line 2: "1.234".*Set "decimal"/],
  ["score\n1\n", { types: { scroe: "string" } }, 'Did you mean "score"?'],
  ["a\n1\n", { encoding: "klingon" }, 'The encoding "klingon" is not known'],
  [Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xe9, 10)]), {}, 'set "encoding"'],
  [Buffer.from("PK\x03\x04\x14\0"), {}, "in.csv: This is a workbook"],
  [Buffer.from("a\n\xcc\xee\xf1\xea\xe2\xe0\n", "latin1"), {}, "neither UTF-8 nor Western"],
  ["name,city\nAda\0,Rome\n", {}, "has a NUL character"],
  [gzipSync(CLEAN), {}, "compressed with gzip"],
])("fault %# is explained", async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

describe("past the sample", () => {
  const start = `n,x,e,pad\n${many(`1,1.5,,${FILLER}\n`)}`;
  const first = { n: 1, x: 1.5, e: null };

  test.each([
    ["n/a,2,,", { n: "1" }, { n: "n/a" }],
    ["01234,2,,", { n: "1" }, { n: "01234" }],
    ["+49301,2,,", { n: "1" }, { n: "+49301" }],
    ["9007199254740993,2,,", { n: "1" }, { n: "9007199254740993" }],
    ["0x1F,1_0,,", { n: "1", x: "1.5" }, { n: "0x1F", x: "1_0" }],
    ["1e2,12E3,,", { n: "1", x: "1.5" }, { n: "1e2", x: "12E3" }],
    ["0xFFFFF,01.5,,", { n: "1", x: "1.5" }, { n: "0xFFFFF", x: "01.5" }],
    ["-200,-0.5,,\n,,,\n", {}, { n: -200, x: -0.5 }],
    [",3,,", {}, { n: null, x: 3 }],
    ["2.5,2,,", {}, { n: 2.5 }],
    ["2,inf,,", { x: "1.5" }, { x: "inf" }],
    ["2,2,7,", {}, { e: 7 }],
    ["2,2,Köln €,", {}, { e: "Köln €" }],
    ["2,2,,\r\n,,,\n \n", {}, { n: 2 }],
  ])("%j is read as if it had come first", async (late, early, last) => {
    const rows = await read(windows1252(start + late));
    expect(rows[0]).toMatchObject({ ...first, ...early });
    expect(rows.at(-1)).toMatchObject(last);
  });

  test.each([
    ['"a"', false],
    ['"a,\n"', false],
    ['""', false],
    ['5" nail', false],
    ['"a, ""b"""', false],
    ['"a', true],
    [' "a ""b""', true],
    ['"', true],
  ])("a last cell of %j is taken for unclosed: %s", async (cell, isOpen) => {
    const file = path.join(scratchFolder(), "in.csv");
    writeFileSync(file, `a,b\n"x","y,"\n1,${cell}\n2,z\n`);
    expect(await endsInQuotes(file, ",", 100)).toBe(isOpen);
  });

  test("what fits costs no second query", async () => {
    const { rows, queries } = await scan(`${start}2 ," 1,000.5",text,\n\n`);
    expect([rows.at(-1), queries]).toEqual([{ n: 2, x: 1000.5, e: "text", pad: null }, 1]);
  });

  test.each([
    [",", '"1,234"'],
    [";", "1,234"],
    [";", "1.234"],
  ])("between %j, a stated number's first mark in %s is not guessed", async (delimiter, late) => {
    const text = `${`v,pad\n${many(`1,${FILLER}\n`)}`.replaceAll(",", delimiter)}${late}${delimiter}\n`;
    const types = { v: "number" };
    await expect(read(text, { types })).rejects.toThrow(/line 539: .*Set "decimal"/);
    const decimal = late.includes(",") ? "," : ".";
    expect((await read(text, { types, decimal })).at(-1).v).toBe(1.234);
  });

  test("a value in a column that seemed empty is kept", async () => {
    const rows = await read(`a,b,\n${many(`1,${FILLER},\n`)}2,y,z\n`);
    expect(rows.at(-1)).toEqual({ a: 2, b: "y", column3: "z" });
  });

  test.each([Buffer.from, (text) => utf16(text)])("a ragged row has its line", async (encode) => {
    const text = `Title\n\na,b\n${many(`"x\ny",${FILLER}\n`)}1,2,3`;
    await expect(read(encode(text))).rejects.toThrow(`line ${text.split("\n").length}: This row`);
  });
});
