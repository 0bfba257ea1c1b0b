import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diffFlows } from "../../lib/flow/diff/diff-flows.ts";
import { diffLines } from "../../lib/flow/diff/diff-lines.ts";
import { flowFromJson } from "../../lib/flow/parse-flow.ts";
import { effectiveContract } from "../../lib/security/contract.ts";
import { diffContracts } from "../../lib/security/diff-contracts.ts";
import { lostSafeguards } from "../../lib/security/lost-safeguards.ts";
import onChat from "../../nodes/input/on-chat.ts";

/** Nodes by id, and edges as `a>b`. */
function flow(nodes, edges = [], more = {}) {
  const json = {
    nodes: Object.entries(nodes).map(([id, node]) => ({ id, type: "set", ...node })),
    edges: edges.map((edge) =>
      typeof edge === "string" ? { source: edge.split(">")[0], target: edge.split(">")[1] } : edge,
    ),
    ...more,
  };
  return flowFromJson(json, "main").flow;
}

describe("flows", () => {
  test("layout, notes, order and the spelling of plain handles are no change", () => {
    const before = flow({ a: { data: { x: { p: 1, q: 2 } } }, b: {}, c: {} }, ["a>b", "a>c"]);
    const after = flow(
      { c: {}, b: {}, a: { data: { x: { q: 2, p: 1 } } } },
      ["a>c", { source: "a", sourceHandle: "output", target: "b", targetHandle: "input" }],
      { layout: { a: [5, 5] }, stickyNotes: [{ id: "n", text: "", position: [0, 0] }] },
    );
    expect(diffFlows(before, after)).toEqual({
      details: [],
      nodes: { added: [], removed: [], changed: [] },
      edges: { added: [], removed: [], reordered: [] },
    });
  });

  test("nodes, options, settings, unknown keys and edges are told apart", () => {
    const before = flow({ a: { data: { value: 1, keep: true } }, b: {} }, ["a>b"], { name: "A" });
    const after = flow(
      { a: { type: "text", bypass: true, data: { value: null } }, c: { data: { value: 3 } } },
      [{ source: "a", sourceHandle: "error", target: "c", targetHandle: "value" }],
      { owner: "ops" },
    );
    expect(diffFlows(before, after)).toEqual({
      details: [
        { name: "name", before: "A" },
        { name: "owner", after: "ops" },
      ],
      nodes: {
        added: [{ id: "c", type: "set", options: [], settings: [{ name: "value", after: 3 }] }],
        removed: [{ id: "b", type: "set", options: [], settings: [] }],
        changed: [
          {
            id: "a",
            type: "text",
            options: [
              { name: "type", before: "set", after: "text" },
              { name: "bypass", after: true },
            ],
            settings: [
              { name: "keep", before: true },
              { name: "value", before: 1, after: null },
            ],
          },
        ],
      },
      edges: { added: ["a (error) → c (value)"], removed: ["a → b"], reordered: [] },
    });
  });

  test("the order of one node's edges is a change, since it is that of its inputs", () => {
    const nodes = { a: {}, b: {}, c: {} };
    const { edges } = diffFlows(flow(nodes, ["a>c", "b>c"]), flow(nodes, ["b>c", "a>c"]));
    expect(edges).toEqual({ added: [], removed: [], reordered: ["c"] });
  });

  test("a flow that comes or goes does so whole", () => {
    expect(diffFlows(undefined, flow({ a: {} })).nodes.added).toMatchObject([{ id: "a" }]);
    expect(diffFlows(flow({ a: {} }), undefined).nodes.removed).toMatchObject([{ id: "a" }]);
  });
});

describe("lines", () => {
  const shown = (before, after) =>
    diffLines(before, after).map(
      ({ change, text }) => ({ added: "+", removed: "-", kept: " " })[change] + text,
    );

  test("only those that differ are marked", () => {
    expect(shown("a\nb\nc\nd", "a\nx\nc\nd\ne")).toEqual([" a", "-b", "+x", " c", " d", "+e"]);
    expect(shown("1", 1)).toEqual(['-"1"', "+1"]);
    expect(shown(undefined, { a: 1 })).toEqual(["+{", '+  "a": 1', "+}"]);
  });

  test("both texts can be read back from the result", () => {
    const text = fc.array(fc.constantFrom("a", "b", "c", "")).map((lines) => lines.join("\n"));
    const without = (lines, left) =>
      lines.flatMap(({ change, text }) => (change === left ? [] : text)).join("\n");
    fc.assert(
      fc.property(text, text, (before, after) => {
        const lines = diffLines(before, after);
        expect([without(lines, "added"), without(lines, "removed")]).toEqual([before, after]);
      }),
    );
  });
});

describe("contracts", () => {
  const NOTHING = { http: [], connect: [], secrets: [], read: [], write: [], nix: [] };
  const diff = (before, after) =>
    diffContracts(effectiveContract(NOTHING, before), effectiveContract(NOTHING, after));

  test.each([
    [{ http: ["https://a.test/*"] }, { http: ["GET https://a.test/x"] }],
    [{ http: ["GET https://a.test/x*"] }, { http: ["GET https://a.test/x"] }],
    [{ http: ["*"] }, { http: ["GET *"] }],
    [{ http: ["secrets.HOOK"] }, { http: ["POST secrets.HOOK"] }],
    [{ read: ["input/"] }, { read: ["input/a.csv"] }],
    [{ shell: "host" }, { shell: "sandboxed" }],
    [{ gas: 500 }, { gas: 100 }],
    [{ secrets: ["A", "B"] }, { secrets: ["A"] }],
  ])("%j is wider than %j", (wide, narrow) => {
    expect(diff(wide, narrow)).toMatchObject({ added: [], removed: [expect.anything()] });
    expect(diff(narrow, wide)).toMatchObject({ added: [expect.anything()], removed: [] });
  });

  test.each([
    ["*", "http://intranet.test/"],
    ["https://a.test/*", "https://a.test:8443/x"],
    ["GET https://a.test/*", "POST https://a.test/x"],
    ["secrets.A", "secrets.B"],
    ["secrets.A", "*"],
  ])("%s does not cover %s", (before, entry) => {
    expect(diff({ http: [before] }, { http: [entry] }).added).toEqual([{ key: "http", entry }]);
  });

  test("all of a new flow's contract is new, but for the default gas", () => {
    expect(diffContracts(undefined, effectiveContract(NOTHING, { write: ["out/"] }))).toEqual({
      added: [{ key: "write", entry: "out/" }],
      removed: [],
      kept: [{ key: "gas", gas: 100_000 }],
    });
  });
});

describe("safeguards", () => {
  const auth = { type: "bearer", secret: "TOKEN" };
  const hook = (data = {}, more = {}) => ({ hook: { type: "onHTTP", data, ...more } });
  const lost = (before, after) => lostSafeguards(before, after, (type) => type.startsWith("on"));
  const bot = (allowedChats) => ({ bot: { type: "onTelegram", data: { allowedChats } } });
  const chat = (data) => ({ chat: { type: "onChat", data } });
  const chatRateLimit = onChat.settings.parse({}).rateLimit;
  const shell = (data) => ({ sh: { type: "shell", data } });
  const approved = { needsUserApproval: true };

  test.each([
    [hook({ auth }), hook(), '"hook" has lost its auth'],
    [hook({ auth }), hook({ auth: { ...auth, secret: "B" } }), "checks its callers in another"],
    [bot([1]), bot([]), '"bot" has lost its allowedChats'],
    [bot([1]), bot([1, 2]), "checks its callers in another"],
    [hook({ rateLimit: 5 }), hook(), "has lost its rate limit"],
    [hook({ rateLimit: 60 }), hook({ rateLimit: { requests: 2, perSeconds: 1 } }), "a higher rate"],
    [chat({}), chat({ rateLimit: chatRateLimit + 1 }), "has a higher rate limit"],
    [hook({ dedupeKey: "{{ id }}" }), hook(), "has lost its dedupeKey"],
    [hook({ schema: { type: "object" } }), hook(), "has lost its schema"],
    [shell({}), shell({ safetyLevel: "advanced" }), '"sh" has left safe mode'],
    [shell({}), shell({ mode: "script" }), '"sh" has left safe mode'],
    [shell({}), shell({ runGenerated: true }), '"sh" runs generated text'],
    [{ a: approved }, { a: { ...approved, onError: "route" } }, 'rejection of "a" no longer ends'],
    [hook(), hook({ method: "GET" }), "answers GET /main in place of POST /main"],
    [{}, hook(), "on POST /main, for anyone who can reach it."],
    [hook({ auth }, { active: false }), hook({ auth }), "starts the flow on POST /main."],
    [{ a: { type: "onManual" } }, { a: { type: "onSchedule" } }, 'new trigger, "a" (onSchedule)'],
    [{ a: approved }, { a: {} }, '"a" no longer waits for approval'],
    [{ a: approved }, { a: { ...approved, bypass: true } }, '"a" no longer waits for approval'],
    [{ a: approved }, { renamed: {} }, '"a" is removed, and its approval with it'],
  ])("%j to %j", (before, after, sentence) => {
    expect(lost(flow(before), flow(after))).toEqual([expect.stringContaining(sentence)]);
  });

  test("an edge that leads around an approval is one", () => {
    const nodes = { a: {}, ask: approved, pay: {} };
    expect(lost(flow(nodes, ["a>ask", "ask>pay"]), flow(nodes, ["a>ask", "a>pay"]))).toEqual([
      'The approval of "ask" no longer holds "pay".',
    ]);
  });

  test("so is a second way to what it holds, where the approval can be missed", () => {
    const nodes = { a: {}, ask: { ...approved }, pay: {} };
    const edge = (source, sourceHandle, target) => ({ source, sourceHandle, target });
    const withEdge = (edges, added) => lost(flow(nodes, edges), flow(nodes, [...edges, added]));
    const freed = ['The approval of "ask" no longer holds "pay".'];
    expect(withEdge([edge("a", "true", "ask"), "ask>pay"], edge("a", "false", "pay"))).toEqual(
      freed,
    );
    // "pay" still waits for "ask", whose rejection ends the run.
    expect(withEdge(["a>ask", "ask>pay"], "a>pay")).toEqual([]);
    nodes.ask.onError = "route";
    expect(withEdge(["a>ask", "ask>pay"], edge("ask", "error", "pay"))).toEqual(freed);
  });

  test("an open trigger that comes to reach what a guarded one did is one", () => {
    const nodes = { ...hook({ auth }), open: { type: "onHTTP", data: { path: "p" } }, pay: {} };
    const opened = ['Anyone who can reach "open" can now run "pay".'];
    const guarded = flow(nodes, ["hook>pay"]);
    expect(lost(guarded, flow(nodes, ["hook>pay", "open>pay"]))).toEqual(opened);
    expect(lost(guarded, flow(nodes, []))).toEqual(opened);
    expect(lost(flow(nodes, ["open>pay"]), guarded)).toEqual([]);
  });

  test("a new tool that needs no approval is one", () => {
    const nodes = { bot: { type: "agent" }, old: {}, pay: {}, refund: approved };
    const offering = (...ids) =>
      flow(
        nodes,
        ids.map((target) => ({ source: "bot", sourceHandle: "tools", target })),
      );
    expect(lost(offering("old"), offering("old", "pay", "refund"))).toEqual([
      'The model of "bot" may call "pay" (set) with no approval.',
    ]);
  });

  test("so is a tool that is switched on, or becomes another type", () => {
    const edges = [{ source: "bot", sourceHandle: "tools", target: "pay" }];
    const offering = (pay) => flow({ bot: { type: "agent" }, pay }, edges);
    expect(lost(offering({ active: false }), offering({}))).toHaveLength(1);
    expect(lost(offering({}), offering({ type: "code" }))).toHaveLength(1);
  });

  test.each([
    [bot([1, 2]), bot([2])],
    [hook({ rateLimit: 5 }), hook({ rateLimit: 4 })],
    [chat({}), chat({ rateLimit: chatRateLimit })],
    [shell({ mode: "script" }), shell({})],
  ])("%j to %j is none", (before, after) => {
    expect(lost(flow(before), flow(after))).toEqual([]);
  });

  test("adding one, or a manual trigger, is none", () => {
    const after = flow({ ...hook({ auth }), a: approved, start: { type: "onManual" } });
    expect(lost(flow({ ...hook(), a: {} }), after)).toEqual([]);
  });
});
