import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";
import { call, diffIn, diffOf, fetching, get, sendsTo } from "./support.ts";

const diffOfFlow = (before, after, flags) =>
  diffOf({ "flows/f.json": before }, { "flows/f.json": after }, flags);
const hook = (data) => node("onHTTP", data);
const auth = { type: "bearer", secret: "TOKEN" };

describe("one flow", () => {
  test("permissions come first, then nodes, edges and code by line", async () => {
    const script = (last) => code(["1;", "2;", "3;", "4;", last].join("\n"));
    const { text, flows } = await diffOfFlow(
      chain({ hook: hook({}), sum: script("return 5;"), old: node("onManual") }, { edges: [] }),
      graph({ hook: hook({}), sum: script("return 6;"), get: get("a.test") }, ["sum -> get"]),
    );
    expect(flows.f.nodes).toEqual({
      added: ["get"],
      removed: ["old"],
      changed: ["sum"],
      affected: [],
    });
    expect(flows.f.edges).toEqual(["+ sum → get"]);
    expect(text.split("\n")).toEqual([
      "1 new permission in 1 flow",
      "  f:",
      "    + Send GET requests to https://a.test/",
      "",
      "Flow f, changed",
      "  + node get (httpRequest)",
      "  ~ node sum (code)",
      "  - node old (onManual)",
      "  + edge sum → get",
      "  get › url:",
      "    + https://a.test/",
      "  sum › code:",
      "    @@ line 3 @@",
      "      3;",
      "      4;",
      "    - return 5;",
      "    + return 6;",
      "",
      "1 flow changed since HEAD.",
    ]);
  });

  test("layout is no change, and the order of edges is one", async () => {
    const nodes = { a: set(1), b: set(2), c: node("merge") };
    const flow = graph(nodes, ["a -> c", "b -> c"]);
    const { flows, exitCode } = await diffOf(
      { "flows/moved.json": flow, "flows/swapped.json": flow },
      {
        "flows/moved.json": { ...flow, nodes: flow.nodes.toReversed(), layout: { a: [5, 5] } },
        "flows/swapped.json": graph(nodes, ["b -> c", "a -> c"]),
      },
    );
    expect(Object.keys(flows)).toEqual(["swapped"]);
    expect(flows.swapped.edges).toEqual(["~ the order of the edges into c"]);
    expect(exitCode).toBe(0);
  });

  const stating = (contract) => chain({ a: set(1) }, { contract });
  test.each([
    ["Use the secret KEY", stating({}), chain({ a: set("{{ secrets.KEY }}") })],
    ["Write the files in out/", stating({ write: ["out/a"] }), stating({ write: ["out/"] })],
    ["with NO sandbox", stating({ shell: "network" }), stating({ shell: "host" })],
    ["Spend up to 100,000 gas", stating({ gas: 10 }), stating({})],
    ["has lost its auth", chain({ hook: hook({ auth }) }), chain({ hook: hook({}) })],
  ])("the gate fails for: %s", async (sentence, before, after) => {
    const { flows, exitCode } = await diffOfFlow(before, after);
    expect(flows.f.permissions.added).toEqual([expect.stringContaining(sentence)]);
    expect(exitCode).toBe(1);
  });

  test("without the flag, a new permission is only shown", async () => {
    const flags = { failOnNewPermissions: false, format: "json" };
    const { text, exitCode } = await diffOfFlow(fetching("a.test"), fetching("b.test"), flags);
    expect([JSON.parse(text).hasNewPermissions, exitCode]).toEqual([true, 0]);
  });
});

describe("a broken flow", () => {
  const broken = chain({ get: get("a.test"), typo: node("sett") });

  test("had no permissions", async () => {
    const { flows } = await diffOfFlow(broken, fetching("a.test"));
    expect(flows.f.permissions.added).toEqual([sendsTo("a.test")]);
  });

  test("shows what its sound parts ask for, and may ask for more", async () => {
    const { flows, exitCode } = await diffOfFlow(fetching("old.test"), broken);
    expect(flows.f.permissions).toEqual({
      added: [sendsTo("a.test"), expect.stringContaining("it has errors")],
      removed: [],
    });
    expect(exitCode).toBe(1);
  });

  test("that is not a flow at all gets one line, and fails the gate", async () => {
    const { root, write } = makeRepository({ "flows/f.json": fetching("a.test") });
    write("flows/f.json", "[]");
    const { flows, exitCode } = await diffIn(root);
    expect(flows.f).toMatchObject({
      problems: ['flows/f.json: A flow is a JSON object with "nodes" and "edges".'],
      nodes: { removed: [] },
    });
    expect(exitCode).toBe(1);
    expect((await diffIn(root, "HEAD", { failOnNewPermissions: false })).exitCode).toBe(2);
  });

  test("that nobody touched holds up no other change", async () => {
    const committed = { "flows/f.json": broken, "flows/g.json": "{" };
    const { flows, exitCode } = await diffOf(committed, { "flows/h.json": chain({ a: set(1) }) });
    expect([Object.keys(flows), exitCode]).toEqual([["h"], 0]);
  });

  test("whose address is given up to it is newly open", async () => {
    const { root, path } = makeRepository({
      "flows/pay.json": chain({ hook: hook({ auth }) }),
      "flows/rival.json": chain({ hook: hook({ path: "pay" }) }),
    });
    rmSync(path("flows/pay.json"));
    const { flows } = await diffIn(root);
    expect(flows.rival.permissions.added).toEqual([expect.stringContaining("for anyone")]);
  });
});

describe("what a flow uses", () => {
  const callers = {
    "flows/top.json": chain({ first: set(1), down: call("middle") }),
    "flows/middle.json": chain({ down: call("leaf") }),
    "flows/apart.json": chain({ a: set(1) }),
  };
  const diffOfLeaf = (before, after) =>
    diffOf({ ...callers, "flows/leaf.json": before }, { "flows/leaf.json": after });

  test("a subflow's change counts at any depth", async () => {
    const { flows } = await diffOfLeaf(fetching("old.test"), fetching("new.test"));
    expect(Object.keys(flows)).toEqual(["leaf", "middle", "top"]);
    expect(flows.top).toMatchObject({
      permissions: { added: [sendsTo("new.test")] },
      nodes: { changed: [], affected: ["down"] },
      uses: { flows: ["leaf"] },
    });
  });

  test("so does its lost approval, and a call that no longer leads through one", async () => {
    const asking = chain({ pay: set(1, { needsUserApproval: true }) });
    const { flows } = await diffOfLeaf(asking, chain({ pay: set(1) }));
    expect(flows.top.permissions.added).toContain(
      'In the subflow "leaf": "pay" no longer waits for approval.',
    );
    const bypassed = await diffOf(
      { ...callers, "flows/leaf.json": asking },
      { "flows/top.json": chain({ first: set(1), down: call("middle", { bypass: true }) }) },
    );
    expect(bypassed.flows.top.permissions.added).toEqual(['"down" no longer waits for approval.']);
  });

  test("a caller that takes for itself what only its subflow had is caught", async () => {
    const { flows } = await diffOf(
      { ...callers, "flows/leaf.json": chain({ a: set("{{ secrets.KEY }}") }) },
      { "flows/top.json": chain({ first: set("{{ secrets.KEY }}"), down: call("middle") }) },
    );
    expect(flows.top.permissions.added).toEqual([
      "Use the secret KEY (until now, only a subflow could)",
    ]);
  });

  test("a module's code is shown by line, for each flow that reaches it", async () => {
    const module = (n) => ({ "nodes/m.module.json": { code: `const n = ${n};\nreturn n;` } });
    const leaf = chain({ step: node("module:m"), again: call("top", { active: false }) });
    const { flows, json } = await diffOf(
      { ...callers, ...module(1), "flows/leaf.json": leaf },
      module(2),
    );
    expect(Object.keys(flows)).toEqual(["leaf", "middle", "top"]);
    expect(flows.top.uses).toEqual({ flows: [], nodeTypes: ["module:m"] });
    expect(json.nodeTypes[0].settings).toEqual([
      { name: "code", lines: ["- const n = 1;", "+ const n = 2;", "  return n;"] },
    ]);
  });

  const customNode = (top, needs) => `import { defineNode } from "nextviz";
    ${top}
    export default defineNode({
      type: "own", category: "input", description: "", needs: ${needs}, execute: () => 1,
    });`;

  test("a custom node is read with the imports of its own revision, and never run", async () => {
    const host = (name) => `export const url = "GET https://${name}/";`;
    const { root, path, write, commit } = makeRepository();
    const top = `import { url } from "@/lib/host"; import "../made/client"; import fs from "node:fs";
      fs.writeFileSync(${JSON.stringify(path("ran"))}, "");`;
    commit({
      ...callers,
      ".gitignore": "made/",
      "made/client.ts": "export {};",
      "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
      "lib/host.ts": host("old.test"),
      "nodes/own.ts": customNode(top, "{ http: [url] }"),
      "flows/leaf.json": chain({ step: node("own") }),
    });
    write("lib/host.ts", host("new.test"));
    const { flows, json } = await diffIn(root);
    expect(flows.top.permissions).toEqual({
      added: [sendsTo("new.test")],
      removed: [sendsTo("old.test")],
    });
    expect(json.nodeTypes).toMatchObject([{ type: "own", settings: [{ name: "lib/host.ts" }] }]);
    expect(existsSync(path("ran"))).toBe(false);
  });

  test("a node package that loses its manifest has left its sandbox", async () => {
    const { root, path } = makeRepository({
      "nodes/own/package.json": {},
      "nodes/own/index.ts": customNode("", "{}"),
      "flows/f.json": chain({ step: node("own") }),
    });
    rmSync(path("nodes/own/package.json"));
    const { flows } = await diffIn(root);
    expect(flows.f.permissions.added).toEqual([expect.stringContaining("has left its sandbox")]);
  });
});
