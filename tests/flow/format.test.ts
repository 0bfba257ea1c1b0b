import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFlow } from "../../lib/flow/parse-flow.ts";
import { checkUnknownKeys } from "../../lib/flow/unknown-keys.ts";
import { writeFlow } from "../../lib/flow/write-flow.ts";
import { chain, graph, set } from "../support/flows.ts";
import { anyFlow } from "./any-flow.ts";

const parse = (value) => parseFlow(JSON.stringify(value), "main");
const rewrite = (value) => writeFlow(parse(value).flow);
const faultIn = (content) => parseFlow(content, "main").findings[0];

describe("writing", () => {
  test("is canonical", () => {
    const flow = {
      layout: { b: [320.4, 0], a: [0, -0.2] },
      edges: [{ target: "b", source: "a" }],
      nodes: [
        { data: { code: "const n = 1;\nreturn n;" }, timeoutMs: 5, type: "code", id: "b" },
        { type: "onManual", id: "a", data: {} },
      ],
      name: "Main",
    };
    expect(rewrite(flow)).toBe(`{
  "version": 1,
  "id": "main",
  "name": "Main",
  "nodes": [
    {
      "id": "a",
      "type": "onManual"
    },
    {
      "id": "b",
      "type": "code",
      "data": {
        "code": {
          "$lines": [
            "const n = 1;",
            "return n;"
          ]
        }
      },
      "timeoutMs": 5
    }
  ],
  "edges": [
    { "source": "a", "target": "b" }
  ],
  "layout": {
    "a": [0, 0],
    "b": [320, 0]
  }
}
`);
  });

  test("changes one line when a node moves", () => {
    const at = (x) => chain({ a: set(1), b: set(2) }, { layout: { a: [x, 0], b: [300, 0] } });
    const [before, after] = [rewrite(at(0)).split("\n"), rewrite(at(40)).split("\n")];
    expect(after.filter((line, index) => line !== before[index])).toEqual(['    "a": [40, 0],']);
  });

  test("keeps the order of the edges into a node, and of keys inside a value", () => {
    const flow = graph({ z: set({ b: 1, a: 2 }), y: set(2), m: set(3) }, ["z -> m", "y -> m"]);
    const written = JSON.parse(rewrite(flow));
    expect(written.edges.map(({ source }) => source)).toEqual(["z", "y"]);
    expect(Object.keys(written.nodes[2].data.value)).toEqual(["b", "a"]);
  });

  test("keeps keys that it does not know", () => {
    const flow = { team: "ops", nodes: [{ id: "a", type: "later", owner: { x: 1 } }] };
    expect(JSON.parse(rewrite(flow))).toMatchObject(flow);
  });

  test("then reading gives the same flow, and writing again the same bytes", () => {
    fc.assert(
      fc.property(anyFlow, (flow) => {
        const text = writeFlow(flow);
        expect(parseFlow(text, "").flow).toEqual(flow);
        expect(writeFlow(parseFlow(text, "").flow)).toBe(text);
      }),
    );
  });

  test("keeps a large number a number", () => {
    const content =
      '{"nodes":[{"id":"a","type":"set","data":{"value":[1e20,-1.5e17,"a 12345678901234567"]}}]}';
    const { flow } = parseFlow(writeFlow(parseFlow(content, "main").flow), "main");
    expect(flow.nodes[0].data.value).toEqual([1e20, -1.5e17, "a 12345678901234567"]);
  });
});

describe("reading", () => {
  test("accepts React Flow's own shape", () => {
    const { flow } = parse({
      viewport: { x: 0, y: 0, zoom: 1 },
      nodes: [
        { id: "1", type: "set", position: { x: 10.6, y: 2 }, selected: true, width: 9, height: 9 },
        { id: "2", type: "set", data: null },
      ],
      edges: [{ id: "e", source: "1", target: "2", sourceHandle: null, targetHandle: null }],
    });
    expect(flow).toEqual({
      id: "main",
      nodes: [
        { id: "1", type: "set", data: {} },
        { id: "2", type: "set", data: {} },
      ],
      edges: [{ source: "1", target: "2" }],
      layout: { 1: [11, 2] },
    });
  });

  const text = JSON.stringify(chain({ a: set("Größe €") }), null, 2);
  test.each([
    ["a BOM", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("reads a file with %s", (_, bytes) => {
    expect(parseFlow(bytes, "main").flow.nodes[0].data.value).toBe("Größe €");
  });

  test("keeps a large integer whole", () => {
    const content = '{"nodes":[{"id":"a","type":"set","data":{"value":8202522731445525543}}]}';
    expect(parseFlow(content, "main").flow.nodes[0].data.value).toBe("8202522731445525543");
  });

  test.each([
    ["a conflict marker", '{\n"nodes": [\n<<<<<<< HEAD\n]}', 3, /git conflict marker/],
    ["a trailing comma", '{\n"nodes": [],\n}', 3, /remove a comma/],
    ["a comment", '{\n// why\n"nodes": []}', 2, /no comments/],
    [
      "a repeated key",
      '{"nodes": [],\n"contract": {},\n"contract": {}}',
      3,
      /"contract" is there twice/,
    ],
    ["a legacy code page", Buffer.from('{\n"name": "Größe"}', "latin1"), 2, /UTF-8/],
  ])("names the line of %s", (_, content, line, message) => {
    expect(faultIn(content)).toEqual({ line, message: expect.stringMatching(message) });
  });

  test.each([
    ["an empty file", "", /empty/],
    ["a list", "[]", /JSON object/],
    ["a newer version", '{"version": 2, "nodes": 1}', /version 2.*Upgrade/],
    ["deep nesting", "[".repeat(100_000), /256 levels/],
    ["too many nodes", JSON.stringify({ nodes: Array(10_001).fill({}) }), /10,001 nodes.*10,000/],
    ["a node named __proto__", '{"nodes": [{"id": "__proto__", "type": "set"}]}', /another id/],
  ])("refuses %s", (_, content, message) => {
    expect(faultIn(content).message).toMatch(message);
  });
});

test("a misspelt contract key opens, as an error that keeps the flow from running", () => {
  const { flow } = parse({ nodes: [], contract: { secret: [] } });
  expect([...checkUnknownKeys(flow)]).toEqual([
    { message: expect.stringContaining('mean "secrets"') },
  ]);
});
