import { expect, onTestFinished, test, vi } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { carryOut } from "../../lib/engine.ts";
import { Project } from "../../lib/project/project.ts";
import { runCase } from "../../lib/testing/run/run-case.ts";
import { agentProject, calling } from "../agent/support.ts";
import { cliJson, eventually } from "../support/cli.ts";
import { chain, code, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { remoteService } from "../support/remote.ts";
import { apiOf } from "./support/api.ts";
import { makeSite, owner, service } from "./support/site.ts";

const LIST = "/project/disabled-components";

const denial = (type) => ({
  code: "PERMISSION_DENIED",
  message: expect.stringContaining(`"${type}" is disabled by the kill switch`),
});

async function disabling(types, flow, files = {}) {
  const project = makeProject({ "flows/main.json": flow, ...files });
  await project.engine().killSwitch.set(types);
  return project;
}

test("an owner stops a type at once, here and in the CLI, and lets it run again", async () => {
  const site = makeSite();
  const api = apiOf(site, owner);
  expect((await site.project.run("f")).status).toBe("succeeded");
  expect((await api.put(LIST, ["set", "set"])).body).toEqual({
    disabled: ["set"],
    from_environment: [],
  });
  expect((await site.project.run("f")).error).toEqual({ ...denial("set"), nodeId: "a" });
  expect((await cliJson(site.project, "run", "f")).error).toMatchObject(denial("set"));
  await api.put(LIST, []);
  expect((await site.project.run("f")).status).toBe("succeeded");
});

test("an unknown type gets its near miss, and changes nothing", async () => {
  const site = makeSite();
  vi.stubEnv("NEXTVIZ_DISABLED_NODES", "llm, code");
  const api = apiOf(site, owner);
  await api.put(LIST, ["shell"]);
  const { status, body } = await api.put(LIST, ["httpReqest"]);
  expect([status, body.error.message]).toEqual([400, expect.stringContaining('"httpRequest"?')]);
  expect((await apiOf(site, service).get("/system/disabled-components")).body).toEqual([
    "code",
    "llm",
    "shell",
  ]);
});

test("the environment's list holds where there is no store", async () => {
  vi.stubEnv("NEXTVIZ_DISABLED_NODES", "set");
  const { registry, root } = makeProject({ "flows/main.json": chain({ a: set(1) }) }).engine();
  const project = new Project(root, registry);
  const { events } = await runCase(project, (await registry.flow("main")).plan, { name: "case" });
  expect(events.at(-1).error).toMatchObject(denial("set"));
  expect(project.stores.exists()).toBe(false);
});

const read = (type) => chain({ a: node(type, { path: "a.csv" }) });
const FILES = {
  "a.csv": "n\n1\n",
  "flows/child.json": chain({ c: code("return 1") }),
  "nodes/one.module.json": { code: "return 1" },
};

test.each([
  ["an alias", "file.read", read("file.csv"), "file.csv"],
  ["the type behind an alias", "file.csv", read("file.read"), "file.read"],
  ["a module", "module:one", chain({ a: node("module:one") })],
  ["a subflow's node", "code", chain({ a: node("subflow", { flow: "child" }) })],
  ["a node that retries", "set", chain({ a: set(1, { retry: { attempts: 9, delayMs: 90_000 } }) })],
  ["a node before its approval", "set", chain({ a: set(1, { needsUserApproval: true }) })],
])("it stops %s", async (_, type, flow, named = type) => {
  const project = await disabling([type], flow, FILES);
  expect((await project.run("main")).error).toMatchObject(denial(named));
});

test("a disabled trigger starts nothing, not even a node that has no parents", async () => {
  const flow = graph({ a: set(1), hook: node("onHTTP", {}, { onError: "route" }) });
  const run = await (await disabling(["onHTTP"], flow)).run("main");
  expect([run.error, run.gasUsed]).toEqual([{ ...denial("onHTTP"), nodeId: "hook" }, 0]);
});

test("a flow can bypass the node, or route its error to a fallback", async () => {
  const nodes = {
    a: code("return 1", { bypass: true }),
    b: code("return 2", { onError: "route" }),
    c: set("{{ input.error.code }}"),
  };
  const project = await disabling(["code"], graph(nodes, ["a -> b", "b.error -> c"]));
  expect((await project.run("main")).output).toBe("PERMISSION_DENIED");
});

test("an agent is told that its tool is disabled, and the tool does nothing", async () => {
  const bank = await remoteService();
  const tools = { pay: node("httpRequest", { url: bank.url }) };
  const { project, run, told } = await agentProject([calling(["pay"]), "I could not."], tools);
  await project.engine().killSwitch.set(["httpRequest"]);
  await run();
  expect([told(), bank.requests]).toEqual([[denial("httpRequest").message], []]);
});

test("a run that waited meets it when it is resumed", async () => {
  const project = await disabling([], chain({ a: set(1, { needsUserApproval: true }) }));
  const { runId } = await project.run("main");
  await project.engine().killSwitch.set(["set"]);
  const resumed = await controlRun(project.engine(), runId, { action: "approve", by: "me" });
  expect((await carryOut(project.engine(), resumed)).error).toMatchObject(denial("set"));
});

test("a step that is at work in a subflow is stopped from another connection to the store", async () => {
  const silent = await remoteService(() => {});
  const child = chain({
    slow: node("httpRequest", { url: silent.url }, { retry: { attempts: 3 } }),
  });
  const flow = chain({ a: node("subflow", { flow: "child" }) });
  const project = await disabling([], flow, { "flows/child.json": child });
  const running = project.run("main");
  await eventually(() => expect(silent.requests).toHaveLength(1));

  const elsewhere = new Project(project.root, project.engine().registry);
  onTestFinished(() => elsewhere.close());
  await elsewhere.killSwitch.set(["httpRequest"]);
  expect((await running).error).toMatchObject(denial("httpRequest"));
  expect(silent.requests).toHaveLength(1);
});
