import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { chain, graph, node, set } from "../../support/flows.ts";
import { makeSite, owner } from "../support/site.ts";
import { ACTORS, makeWorld } from "../support/world.ts";

const TOPOLOGY = "/api/workflows/f/topology";
const SAVE = "/api/workflow/save";
const DEVELOPMENT = { isDevelopment: true };
const SECRET = "a-secret-of-some-length";

/** A flow in Flowork's shape, with a bad address. It is saved here, and never run. */
const DAILY_REPORT = {
  id: "daily-report",
  name: "Large orders",
  nodes: [
    { id: "1", type: "http-request", data: { url: "https://shop.example/orders" } },
    { id: "2", type: "data-filter", data: { field: "total", operator: ">", value: 250 } },
    { id: "3", type: "email-sender", data: { to: "not an address" } },
  ],
  edges: [
    { source: "1", sourceHandle: "response", target: "2", targetHandle: "data" },
    { source: "2", sourceHandle: "filtered", target: "3", targetHandle: "body" },
  ],
};

const RICH = chain(
  { a: set({ z: 1, a: null }, { label: "A", mine: [1] }), b: set("x\ny") },
  {
    name: "F",
    description: "Rich",
    contract: { gas: 9 },
    layout: { a: [1, 2] },
    revision: 7,
    own: null,
  },
);

const filesOf = ({ project }) =>
  readdirSync(project.path("flows")).map((file) => [file, project.read(`flows/${file}`)]);

test("a topology goes round with no byte changed, and an edit loses nothing", async () => {
  const site = makeSite({ "flows/f.json": RICH }, DEVELOPMENT);
  const [before, got] = [filesOf(site), await site.json(owner, "GET", TOPOLOGY)];
  expect(await site.status(owner, "PUT", TOPOLOGY, got)).toBe(200);
  expect(filesOf(site)).toEqual(before);

  const { description: _, ...whole } = got;
  await site.send(owner, "PUT", TOPOLOGY, whole);
  expect(await site.json(owner, "GET", TOPOLOGY)).toEqual(whole);
  await site.send(owner, "PUT", TOPOLOGY, { nodes: got.nodes, edges: [] });
  expect(await site.json(owner, "GET", TOPOLOGY)).toEqual({ ...whole, edges: [] });
  await site.send(owner, "PATCH", "/api/workflow/f", { name: "G", contract: null });
  const patched = { ...whole, edges: [], name: "G", contract: undefined };
  expect(await site.json(owner, "GET", TOPOLOGY)).toEqual(patched);
});

test("a stale write is refused, by If-Match or by revision", async () => {
  const site = makeSite({}, DEVELOPMENT);
  const etag = (await site.send(owner, "GET", TOPOLOGY)).headers.get("etag");
  const [{ revision }] = await site.json(owner, "GET", "/api/workflows");
  const put = (value, more, headers) =>
    site.send(owner, "PUT", TOPOLOGY, chain({ a: set(value) }, more), headers);

  const racing = await Promise.all([2, 3].map((value) => put(value, {}, { "if-match": etag })));
  const [won, ...others] = racing.filter(({ ok }) => ok);
  expect(others).toEqual([]);
  const before = filesOf(site);
  expect((await put(4, {}, { "if-match": etag })).status).toBe(412);
  expect((await put(4, { revision })).status).toBe(409);
  expect(filesOf(site)).toEqual(before);
  expect((await put(4, { revision: (await won.json()).revision })).status).toBe(200);
  expect(site.project.read("flows/f.json")).not.toContain("revision");
});

test("a flow is created from a name or from React Flow's shape, and never over another", async () => {
  const site = makeSite({}, DEVELOPMENT);
  const create = (body) => site.send(owner, "POST", "/api/workflows", body);
  expect(await (await create({ name: "my_flow" })).json()).toMatchObject({
    id: "my_flow",
    valid: true,
  });
  expect((await create({ name: "f" })).status).toBe(409);

  const nodes = [{ id: "a", ...set(5), position: { x: 1.4, y: 2 }, selected: true }];
  expect((await create({ name: "Drawn / One", nodes, edges: [], viewport: {} })).status).toBe(201);
  expect(JSON.parse(site.project.read("flows/drawn-one.json")).layout).toEqual({ a: [1, 2] });
  expect((await site.json(owner, "POST", "/api/workflow/execute/drawn-one")).output).toBe(5);
});

test("Flowork's example is converted and saved, with what is left to mend", async () => {
  const site = makeSite({}, DEVELOPMENT);
  const reply = await site.send(owner, "POST", SAVE, DAILY_REPORT);
  const saved = await reply.json();
  expect([reply.status, saved]).toMatchObject([
    201,
    { id: "daily-report", format: "Flowork", gaps: [] },
  ]);
  expect(saved.problems).toMatchObject([{ nodeId: "3", setting: "to" }]);
  expect(await site.json(owner, "POST", SAVE, DAILY_REPORT)).toEqual(saved);

  const mended = JSON.parse(
    JSON.stringify(DAILY_REPORT).replace("not an address", "a@example.com"),
  );
  const patched = await site.json(owner, "PATCH", "/api/workflow/daily-report", mended);
  expect(patched).toMatchObject({ name: "Large orders", valid: true, problems: [] });

  mended.nodes.push({ id: "4", type: "pdf-maker", data: {} });
  expect((await site.json(owner, "POST", SAVE, mended)).gaps).toMatchObject([{ nodeId: "4" }]);
  const path = "/api/workflows/daily-report/topology";
  expect(await site.status(owner, "PUT", path, await site.json(owner, "GET", path))).toBe(200);
});

test("what is no sound flow is a 400 that says why, and changes no file", async () => {
  vi.stubEnv("TOKEN", SECRET);
  const site = makeSite({ "flows/g.json": chain({ a: set("{{ secrets.TOKEN }}") }) }, DEVELOPMENT);
  const two = { a: set(1), b: set(2) };
  const flowork = (more) => ({ ...DAILY_REPORT, id: "f", ...more });
  const withKey = { url: "https://example.com", headers: { Authorization: `Bearer ${SECRET}` } };
  const before = filesOf(site);
  for (const [body, message] of [
    [graph(two, ["a -> b", "b -> a"], { id: "f" }), "form a cycle"],
    [graph(two, ["a -> c"], { id: "new" }), 'no node "c"'],
    [graph(two, ["a.left -> b"], { id: "f" }), 'handle "left"'],
    [chain({ a: node("sett") }, { id: "f" }), 'no node type "sett"'],
    [flowork({ edges: [...DAILY_REPORT.edges, { source: "3", target: "1" }] }), "form a cycle"],
    [flowork({ edges: [{ source: "1", target: "9" }] }), 'no node "9"'],
    [
      flowork({ nodes: [{ id: "1", type: "http-request", data: withKey }], edges: [] }),
      "spells out a secret",
    ],
    [chain({ a: set(SECRET) }, { id: "f" }), "{{ secrets.TOKEN }}"],
    [chain(two, { id: "../x" }), "A flow id has"],
    [chain(two, { name: "../x" }), "A flow id has"],
    [chain(two), 'Give the flow an "id"'],
    [chain(two, { id: "f", version: 2 }), "format version 2"],
    [{ id: "f" }, '"nodes" and "edges"'],
    [{ id: "f", nodes: [1] }, "nodes[0]"],
    [[], '"nodes" and "edges"'],
    ["{", "line 1"],
  ]) {
    const reply = await site.send(owner, "POST", SAVE, body);
    const said = (await reply.json()).error?.message;
    expect([reply.status, said]).toEqual([400, expect.stringContaining(message)]);
    expect(said).not.toContain(SECRET);
  }
  expect(await site.status(owner, "PATCH", "/api/workflow/f", { id: "g" })).toBe(400);
  expect(await site.status(owner, "PATCH", "/api/workflow/gone", { name: "G" })).toBe(404);
  expect(filesOf(site)).toEqual(before);
});

describe("a sharee", () => {
  const { viewer, editor } = ACTORS;

  test("is listed only what is shared, and shown no secret", async () => {
    const module = { name: "Mine", code: "return 1" };
    const world = await makeWorld(
      {
        ".env.nextviz": `TOKEN=${SECRET}`,
        "flows/f.json": chain({ a: set(SECRET), b: node("module:used") }),
        "flows/g.json": chain({ a: set(1) }),
        "nodes/used.module.json": module,
        "nodes/unused.module.json": module,
      },
      DEVELOPMENT,
    );
    const listed = async (sender, path, key) =>
      (await world.json(sender, "GET", path)).map((each) => each[key]);
    expect(await listed(viewer, "/api/workflows", "id")).toEqual(["f"]);
    expect(await listed(owner, "/api/workflow/list", "id")).toEqual(["f", "g"]);
    const all = await listed(owner, "/api/nodes", "type");
    expect(all).toContain("module:unused");
    expect(await listed(viewer, "/api/nodes", "type")).toEqual(
      all.filter((type) => type !== "module:unused"),
    );

    const shown = await world.json(editor, "GET", TOPOLOGY);
    expect(shown.nodes[0].data.value).toBe("[masked]");
    expect(await world.status(editor, "PUT", TOPOLOGY, shown)).toBe(403);
  });

  test("edits within what the flow may do, and no further", async () => {
    const hook = node("onHTTP", { auth: { type: "bearer", secret: "HOOK" } });
    const nodes = { hook, pay: set(1, { needsUserApproval: true }) };
    const limits = { contract: { gas: 50 }, concurrency: 2 };
    const files = { "flows/f.json": chain(nodes, limits), "flows/g.json": chain({ a: set(1) }) };
    const world = await makeWorld(files, DEVELOPMENT);
    const before = filesOf(world);
    const withNodes = (more) => chain({ ...nodes, ...more });
    for (const [body, message] of [
      [withNodes({ get: node("httpRequest", { url: "https://example.com/" }) }), "example.com"],
      [withNodes({ leak: set("{{ secrets.OTHER }}") }), "OTHER"],
      [withNodes({ sh: node("shell", { content: "true" }) }), "shell"],
      [withNodes({ hook: node("onHTTP") }), "lost its auth"],
      [withNodes({ pay: set(1) }), "approval"],
      [withNodes({ call: node("subflow", { flow: "g" }) }), 'the flow "g"'],
      [withNodes({ read: node("global", { operation: "get", key: "k" }) }), "beyond this flow"],
      [{ contract: { gas: 51 } }, "gas"],
      [{ contract: null }, 'states "gas"'],
      [{ concurrency: null }, "at once"],
    ]) {
      const reply = await world.send(editor, "PATCH", "/api/workflow/f", body);
      expect([reply.status, (await reply.json()).error?.message]).toEqual([
        403,
        expect.stringContaining(message),
      ]);
    }
    expect(await world.status(editor, "POST", SAVE, chain(nodes, { id: "g" }))).toBe(403);
    expect(filesOf(world)).toEqual(before);
    expect(await world.status(editor, "PUT", TOPOLOGY, withNodes({ more: set(2) }))).toBe(200);
  });
});
