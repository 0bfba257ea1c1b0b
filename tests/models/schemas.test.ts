import { expect, test } from "vitest";
import { faultOfSchema } from "../../lib/data/fault-of-schema.ts";
import { mismatchOf } from "../../lib/data/json-schema.ts";
import { readStructured } from "../../lib/models/read-answer.ts";
import { strictSchemaOf } from "../../lib/models/strict-schema.ts";

const object = (properties, more) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  ...more,
});
const counted = object({ n: { type: "number" } });

test.each([
  '{"n":1}',
  '```json\r\n{"n":1}\r\n```',
  'Here {it} is:\n```\n{"n":1}\n```\nAnything else?',
  '```json\n{"example":true}\n```\nSo:\n```json\n{"n":1}\n```',
  '<think>Maybe {"n":2}</think>\nIt is {"n":1}.',
  '```json {"n":1}```',
  'Here {it} is:\n```json\n{"n":1}```\nAnything {else}?',
  'Here {it} is:\n~~~json\n{"n":1}\n~~~',
])("the JSON in %j is found", (text) => {
  expect(readStructured(text, counted)).toEqual({ n: 1 });
});

test("a fence inside a string is left alone, and null is an answer", () => {
  expect(readStructured('{"code":"```js\\n1\\n```"}', {})).toEqual({ code: "```js\n1\n```" });
  expect(readStructured("null", { type: "null" })).toBeNull();
});

test.each([
  [
    { items: [{ n: 1 }, { n: "2" }] },
    object({ items: { type: "array", items: counted } }),
    'At items[1].n: Its type "string" is invalid. Expected "number".',
  ],
  [
    { n: "1" },
    { ...counted, additionalProperties: false },
    'At n: Its type "string" is invalid. Expected "number".',
  ],
  [{ n: 1, "a/é": 2 }, { ...counted, additionalProperties: false }, "At a/é: It is not allowed."],
  [
    {},
    object({ constructor: { type: "string" } }),
    'At the top: It does not have required property "constructor".',
  ],
  [true, { anyOf: [{ type: "string" }, counted] }, "At the top: It does not match any subschemas."],
])("the mismatch of %j is placed", (value, schema, message) => {
  expect(mismatchOf(value, schema)).toBe(message);
});

test.each([
  [[], "not a list"],
  [{ name: "string" }, "no JSON Schema"],
  [object({ n: "number" }), "properties.n should be a schema"],
  [object({ n: { type: "float" } }), "properties.n.type should be one of"],
  [{ type: "object", required: true }, "required should be a list"],
  [{ type: "string", pattern: "(" }, "a regular expression"],
  [{ patternProperties: { "(": {} } }, "keyed by regular expressions"],
  [{ items: { $ref: "#/$defs/gone" } }, "items.$ref should be a place"],
  [{ type: "number", minimum: "1" }, "minimum should be a number"],
])("%j is no good schema", (schema, fault) => {
  expect(faultOfSchema(schema)).toContain(fault);
});

test.each([
  {},
  object({ type: counted, next: { $ref: "#" } }),
  { type: ["string", "null"], format: "email" },
])("%j is a good schema", (schema) => {
  expect(faultOfSchema(schema)).toBeUndefined();
});

/** Each definition asks for the next one twice. */
const doubling = Array.from({ length: 60 }, (_, at) => {
  return [at, at < 59 ? { allOf: Array(2).fill({ $ref: `#/$defs/${at + 1}` }) } : {}];
});

test.each([
  ["a pattern that backtracks", { pattern: "^(a+)+$" }, "was stopped"],
  ["references that double", { $ref: "#/$defs/0", $defs: Object.fromEntries(doubling) }, "stopped"],
  ["a reference to itself", { anyOf: [{ $ref: "#" }] }, "leads back to itself"],
])("%s does not hang the process", (_what, schema, message) => {
  expect(() => mismatchOf(`${"a".repeat(60)}!`, schema)).toThrow(message);
});

test("a pattern may look ahead, and a long host name is told from a bad URL", () => {
  const schema = { format: "url", pattern: "^(?!ftp)" };
  const address = `https://${"a".repeat(60)}.example/a`;
  expect(mismatchOf(address, schema)).toBeUndefined();
  expect(mismatchOf(`${address} b`, schema)).toContain('does not match format "url"');
});

test("a schema is made strict only where that loses nothing that it asks for", () => {
  expect(strictSchemaOf(counted)).toEqual({ ...counted, additionalProperties: false });
  const others = [
    { ...counted, required: [] },
    object({ free: { type: "object" } }),
    object({ n: { type: "number", minimum: 1 } }),
    { type: "array", items: counted },
  ];
  expect(others.map(strictSchemaOf)).toEqual(others.map(() => undefined));
});
