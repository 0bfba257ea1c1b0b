import { existsSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { calling } from "../agent/support.ts";
import { eventually } from "../support/cli.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { modelServer } from "../support/model-server.ts";
import { fakeDesk, flowOf, makeMachine, remoteSite, shell } from "./support.ts";

const machine = makeMachine(afterAll);
const isNews = (request) => request.url.endsWith("/news");
const badGateway = () => new Response("Bad gateway", { status: 502 });

/** Each second request gets through, and has its reply lost. */
function loseReplies(site) {
  const counts = new Map();
  site.network.carry = async (request, onward) => {
    const reply = await onward(request);
    const count = (counts.get(isNews(request)) ?? 0) + 1;
    counts.set(isNews(request), count);
    return count % 2 === 1 ? badGateway() : reply;
  };
}

test("a command runs in the engine's folder, where its artifacts and stray writes are found", async () => {
  const sh = shell("printf abc > made.txt; touch stray.txt; pwd", {
    artifacts: [{ path: "made.txt" }],
  });
  const site = await remoteSite(flowOf(sh), { isApart: true });
  await site.dial(machine.desk, { write: ["made.txt"] });

  const { output, audit } = await site.run();
  expect(output).toMatchObject({
    stdout: `${machine.root}\n`,
    artifacts: [{ path: "made.txt", size: 3 }],
  });
  expect(audit).toContainEqual(expect.objectContaining({ target: "stray.txt", allowed: false }));
  expect(existsSync(site.project.path("made.txt"))).toBe(false);
  expect((await site.project.engine().engine()).pid).toBeUndefined();
  expect(await site.queued()).toEqual([]);
});

test("a query stays beside its files, and its table reaches the command's standard input", async () => {
  const site = await remoteSite({
    "in.csv": "n\n1\n2\n",
    "flows/main.json": chain({
      read: node("file.read", { path: "in.csv" }),
      cat: shell("cat", { runs: "once", stdin: { source: "parents-all" } }),
    }),
  });
  await site.dial(machine.desk, { read: ["in.csv"] });
  expect((await site.run()).output.stdout).toBe('{"n":1}\n{"n":2}\n');
});

test("an agent and a node with its own dependencies talk to their run, though replies are lost", async () => {
  const model = await modelServer([calling(["own", {}]), "All done."]);
  const agent = node("agent", { ...model.settings, prompt: "Help." });
  const site = await remoteSite({
    "flows/main.json": graph({ a: agent, own: node("own") }, ["a.tools -> own"]),
    "note.txt": "from the app's disk",
    "nodes/own/package.json": {},
    "nodes/own/index.ts": `import { defineNode } from "nextviz";
      export default defineNode({
        type: "own", category: "processing", description: "", needs: { read: ["note.txt"] },
        execute: async (_settings, _input, ctx) => String(await ctx.files.read("note.txt")),
      });`,
  });
  await site.dial(machine.desk, { packages: true, read: ["note.txt"] });
  loseReplies(site);

  const run = await site.run();
  expect(run.error).toBeUndefined();
  expect(run.output.response).toBe("All done.");
  expect(model.asked).toHaveLength(2);
  expect(model.asked[1].messages.at(-1).content).toContain("from the app's disk");
});

test("a job runs once, and its output comes once and in order, though replies are lost", async () => {
  const site = await remoteSite(flowOf(shell("x")), { isApart: true });
  // It takes several pieces, and one of two cuts falls inside a character.
  const long = `${"😀".repeat(130_000)}!${"😀".repeat(130_000)}`;
  const desk = fakeDesk(async ({ onNews }) => {
    for (const text of ["one\n", "two\n", "three\n"]) {
      onNews({ type: "output", stream: "stdout", text }, () => {});
      await eventually(async () =>
        expect((await site.latest()).nodes.a.logs.at(-1).message).toBe(text.trim()),
      );
    }
    return long;
  });
  await site.dial(desk);
  loseReplies(site);

  const { nodes, output } = await site.run();
  expect(nodes.a.logs.map(({ message }) => message)).toEqual(["one", "two", "three"]);
  expect(output.stdout === long).toBe(true);
  expect(desk.jobs).toHaveLength(1);
});

test("a result outlasts an outage, and the engine says that it is back", async () => {
  const site = await remoteSite(flowOf(shell("x")));
  const { carry } = site.network;
  const desk = fakeDesk(async () => {
    site.network.carry = badGateway;
    await eventually(() => expect(engine.said[1]).toContain("is out of reach (it answers 502)"));
    setTimeout(() => Object.assign(site.network, { carry }), 200);
    return "kept";
  });
  const engine = await site.dial(desk);
  // The poll that follows the job's delivery is the first to fail.
  site.network.carry = async (request, onward) =>
    desk.jobs.length > 0 ? badGateway() : onward(request);
  expect((await site.run()).output.stdout).toBe("kept");
  await eventually(() => expect(engine.said).toHaveLength(3));
});

test("of two processes with one token, only one gets each job", async () => {
  const flow = chain({
    each: node("loopStart", { iterations: 12, concurrency: 4 }),
    sh: shell("echo {{ index }}"),
    out: set("{{ stdout }}"),
    end: node("loopEnd", { loop: "each" }),
  });
  const site = await remoteSite({ "flows/main.json": flow });
  const desks = [fakeDesk(), fakeDesk()];
  for (const desk of desks) await site.dial(desk);
  expect((await site.run()).output).toEqual(Array(12).fill("done"));
  expect(desks.flatMap(({ jobs }) => jobs)).toHaveLength(12);
});

test("the ceiling's refusal reaches the run and the operator, and nothing is run", async () => {
  const site = await remoteSite(flowOf(shell("x"), { contract: { shell: "host" } }));
  const desk = fakeDesk();
  const { said } = await site.dial(desk);
  const { error } = await site.run();
  expect(error).toEqual({ code: "PERMISSION_DENIED", nodeId: "a", message: said[1] });
  expect(error.message).toMatch(/--shell host$/);
  expect(desk.jobs).toEqual([]);
});
