import { describe, expect, test } from "vitest";
import { parseFlow } from "../../lib/flow/parse-flow.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { canonical, faultsOf, merge, read } from "./merge-support.ts";

const one = (a, more) => graph({ a }, [], more);
const top = (more) => one(set(1), more);
const http = (...hosts) => top({ contract: { http: hosts.map((host) => `https://${host}`) } });
const lines = (...each) => one(code(each.join("\n")));
const notes = (text, x = 0) => top({ stickyNotes: [{ id: "n", text, position: [x, 0] }] });
const [a, b, c, x, y] = [1, 2, 3, 4, 5].map((value) => set(value));
/** The parents of "z", in order. */
const into = (parents, z = node("merge")) =>
  graph(
    { a, b, c, x, y, z },
    [...parents].map((parent) => `${parent} -> z`),
  );
const loop = { s: node("loopStart", { iterations: 2 }), b, e: node("loopEnd", { loop: "s" }) };

describe("merges cleanly, either way round", () => {
  test.each([
    [
      "new nodes",
      chain({ a }),
      chain({ a, b }),
      chain({ a, c }),
      graph({ a, b, c }, ["a -> b", "a -> c"]),
    ],
    ["one node added alike", chain({ a }), chain({ a, b }), chain({ a, b, c }), chain({ a, b, c })],
    [
      "a setting and an option",
      one(a),
      one(b),
      one(set(1, { label: "A" })),
      one(set(2, { label: "A" })),
    ],
    [
      "keys deep in a setting",
      one(set({ k: { z: 1, d: 1 } })),
      one(set({ k: { z: 2, d: 1 } })),
      one(set({ k: { z: 1, n: 3 } })),
      one(set({ k: { z: 2, n: 3 } })),
    ],
    ["lines of code", lines(1, 2, 3, 4), lines(0, 1, 2, 3, 4), lines(1, 2, 5), lines(0, 1, 2, 5)],
    [
      "a type and a label",
      one(a),
      one(code("1")),
      one(set(1, { label: "A" })),
      one(code("1", { label: "A" })),
    ],
    [
      "the flow's keys",
      top({ team: 1 }),
      top({ name: "N" }),
      top({ team: 1, tag: 2 }),
      top({ name: "N", tag: 2 }),
    ],
    ["a stated id", top(), top({ id: "f" }), one(b), one(b, { id: "f" })],
    ["a contract's sets", http("a", "b"), http("b", "c"), http("a", "b", "d"), http("b", "c", "d")],
    [
      "a contract's keys",
      top(),
      top({ contract: { gas: 5 } }),
      top({ contract: { read: [] } }),
      top({ contract: { gas: 5, read: [] } }),
    ],
    ["a note moved and edited", notes("a"), notes("a", 9), notes("b"), notes("b", 9)],
    ["a note moved and deleted", notes("a"), notes("a", 9), top(), top()],
    [
      "a node moved and deleted",
      chain({ a, b }, { layout: { b: [0, 0] } }),
      chain({ a, b }, { layout: { b: [9, 9] } }),
      one(a),
      one(a),
    ],
    ["a parent from each side", into("a"), into("ay"), into("ax"), into("axy")],
    ["a new order and a new parent", into("ab"), into("ba"), into("abx"), into("bxa")],
    ["two parents replaced", into("ab"), into("xb"), into("ay"), into("xy")],
    [
      "a fault that a side had",
      chain({ a }),
      graph({ a }, ["a -> gone"]),
      chain({ a, b }),
      graph({ a, b }, ["a -> b", "a -> gone"]),
    ],
    [
      "an unknown type",
      chain({ a }),
      chain({ a, b: node("later", { k: 1 }) }),
      one(c),
      chain({ a: c, b: node("later", { k: 1 }) }),
    ],
    ["a file added alike", "", chain({ a, b }), canonical(chain({ a, b })), chain({ a, b })],
  ])("%s", (_, base, ours, theirs, expected) => {
    const clean = { text: canonical(expected), conflicts: [] };
    expect(merge(base, ours, theirs)).toMatchObject(clean);
    expect(merge(base, theirs, ours)).toMatchObject(clean);
  });
});

test.each([top({ layout: { a: [0, 0] } }), ""])("layout never conflicts", (base) => {
  const [ours, theirs] = [1, 2].map((at) => ({ ...notes("n", at), layout: { a: [at, at] } }));
  expect(merge(base, ours, theirs)).toMatchObject({ text: canonical(ours), conflicts: [] });
});

test("numbers keep their spelling", () => {
  const file = (p, q) => `{"nodes":[{"id":"a","type":"set","data":{"value":{"p":${p},"q":${q}}}}]}`;
  const { text } = merge(file(1, 1), file("1.50", 1), file(1, "8202522731445525543"));
  expect(text).toMatch(/"p": 1\.50,\s+"q": 8202522731445525543\n/);
});

describe("conflicts, and either side gives back that side's flow", () => {
  const text = (content) => node("text", { content });
  test.each([
    ["a setting", one(a), one(b), one(c), /^node "a", setting "value": Both sides changed/],
    [
      "a nested key",
      one(set({ k: 1 })),
      one(set({})),
      one(set({ k: 2 })),
      /"value.k": Ours deleted/,
    ],
    ["a list", one(set([1])), one(set([1, 2])), one(set([1, 3])), /setting "value"/],
    ["a line", lines(1, 2, 3), lines(1, 4, 3), lines(1, 5, 3), /setting "code"/],
    [
      "an option",
      one(a),
      one(set(1, { timeoutMs: 1 })),
      one(set(1, { timeoutMs: 2 })),
      /"timeoutMs"/,
    ],
    ["the name", top(), top({ name: "A" }), top({ name: "B" }), /^"name"/],
    ["a note", notes("a"), notes("b"), notes("c"), /^note "n"/],
    [
      "delete against edit",
      chain({ a, b, c }),
      chain({ a, c }),
      chain({ a, b: x, c }),
      /^node "b": Ours deleted/,
    ],
    [
      "one id added twice",
      chain({ a, c }),
      chain({ a, c, b: x }),
      graph({ a, c, b: y }, ["a -> c", "a -> b"]),
      /^node "b": Both sides added/,
    ],
    ["a type against its settings", one(a), one(code("1")), one(b), /made it a "code"/],
    ["two types", one(a), one(code("1")), one(text("1")), /"code", and theirs a "text"/],
    ["a file added twice", "", chain({ a, b }), chain({ a, c }), /added this file/],
    ["two new orders", into("abc"), into("bac"), into("acb"), /^node "z": .*new order/],
    ["two first parents", into("a"), into("x"), into("y"), /^node "z": .*"input"/],
    [
      "two second parents, read by place",
      into("a", text("")),
      into("ax", text("${2}")),
      into("ay", text("${2}")),
      /number 2/,
    ],
    [
      "a parent removed before one that is read",
      into("abc", text("")),
      into("ac", text("")),
      into("abc", text("{{ inputs[2] }}")),
      /number 3/,
    ],
    ["two limits on an inferred list", top(), http("a"), http("b"), /^"contract.http"/],
    ["a grant revoked and narrowed", http("a/*"), http(), http("a/b"), /^"contract.http"/],
    [
      "an edge to a deleted node",
      graph({ a, b }),
      graph({ a }),
      chain({ a, b }),
      /names no node "b"/,
    ],
    [
      "a branch from a deleted node",
      chain({ a, b }),
      chain({ a }),
      chain({ a, b, c, x }),
      /names no node "b"/,
    ],
    [
      "a template of a deleted node",
      graph({ a, b }),
      graph({ a }),
      graph({ a: set("{{ nodes.b }}"), b }),
      /^node "a", setting "value": .*no node "b"/,
    ],
    [
      "the same in an unknown type",
      graph({ b }),
      graph({}),
      graph({ a: node("later", { to: "{{ nodes.b }}" }), b }),
      /^node "a", setting "to"/,
    ],
    ["a cycle", graph({ a, b }), chain({ a, b }), chain({ b, a }), /cycle: a → b → a/],
    [
      "a loop with two ends",
      chain({ s: loop.s, b }),
      chain(loop),
      chain({ s: loop.s, b, f: loop.e }),
      /another loopEnd/,
    ],
  ])("%s", (_, base, ours, theirs, words) => {
    const merged = merge(base, ours, theirs);
    expect(merged.conflicts[0]).toMatch(words);
    expect([merged.ours, merged.theirs]).toEqual([canonical(ours), canonical(theirs)]);
    expect([merged.ours, merged.theirs].map(read).flatMap(faultsOf)).toEqual([]);
  });
});

test("picking a side keeps what merged cleanly from the other", () => {
  const merged = merge(
    graph({ a, b, c: code("1\n2\n3\n4\n5") }),
    graph({ a, b, c: code("6\n2\n7\n4\n5"), x }, ["a -> b", "a -> x"]),
    graph({ a: y, b, c: code("1\n2\n8\n4\n9") }, ["b -> a"]),
  );
  const expected = (line, edge) =>
    canonical(graph({ a: y, b, c: code(`6\n2\n${line}\n4\n9`), x }, [edge, "a -> x"]));
  expect([merged.ours, merged.theirs]).toEqual([expected(7, "a -> b"), expected(8, "b -> a")]);
  expect(merged.markers).toEqual(['node "c", setting "code"', 'the edges into "b"']);
});

test("a deleted node's position is outside the markers", () => {
  const layout = { a: [0, 0], b: [9, 9] };
  const merged = merge(
    graph({ a, b }, [], { layout }),
    one(a, { layout }),
    graph({ a, b: c }, [], { layout }),
  );
  expect(merged.markers).toEqual(['node "b"']);
  expect(read(merged.theirs).layout).toEqual(layout);
});

test("reading a conflict names its line, node and setting", () => {
  const { text } = merge(one(a), one(b), one(c));
  expect(parseFlow(text, "").findings).toEqual([
    {
      line: 8,
      message: expect.stringContaining('marker, for node "a", setting "value". Keep one side'),
    },
  ]);
});

test("a base that has markers counts only where its two sides agree", () => {
  const { text: base } = merge(chain({ a, b }), chain({ a: x, b }), chain({ a: y, b }));
  const alike = merge(base, chain({ a: c, b }), chain({ a: c }));
  expect(alike).toMatchObject({ text: canonical(chain({ a: c })), conflicts: [] });
  const unlike = merge(base, chain({ a: x, b }), chain({ a: y, b }));
  expect(unlike.markers).toEqual(['node "a", setting "value"']);
});
