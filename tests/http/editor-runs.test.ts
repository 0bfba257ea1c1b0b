import { existsSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { deleteFlowFile, restoreFlowFile } from "../../lib/project/delete-flow.ts";
import { renameFlowFile } from "../../lib/project/rename-flow.ts";
import { keyOf } from "../../lib/runtime/events.ts";
import { handleEditorRoute } from "../../lib/server/editor/editor-routes.ts";
import { handleRequest } from "../../lib/server/handle-request.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const SECRET = "a-long-secret-value";

function editor(flow) {
  const files = makeProject({ "flows/main.json": flow, ".env.nextviz": `KEY=${SECRET}` });
  vi.stubEnv("NEXTVIZ_BOUND_HOST", "127.0.0.1");
  const project = files.engine();
  const editorRoutes = (...call) => handleEditorRoute(project, ...call);
  const call = (method, path, body, headers = {}) =>
    handleRequest(
      new Request(`http://localhost/api/nextviz/${path}`, {
        method,
        body: JSON.stringify(body),
        headers: { host: "localhost", "content-type": "application/json", ...headers },
      }),
      { project, isDevelopment: true, editorRoutes },
    );
  const json = async (...request) => (await call(...request)).json();
  async function settled({ runId }) {
    await project.idle();
    return project.history.run(runId);
  }
  const press = async (flowId = "main") =>
    settled(await json("POST", "_/runs", { flowId, payload: "{}" }));
  const pin = (body) => json("PUT", "_/flows/main/pins", body);
  return { ...files, project, call, json, settled, press, pin };
}

/** The first message of an event stream. */
async function messageOf(response) {
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    if (text.includes("data: ")) return JSON.parse(text.split("data: ")[1]);
  }
}

describe("pins", () => {
  const HOOKED = chain({ hook: node("onHTTP"), step: set("real") });

  test("only the editor's runs honour a pin, and the flow's file never has it", async () => {
    const { pin, press, json, run, read, path } = editor(HOOKED);
    const before = read("flows/main.json");
    await pin({ nodeId: "step", output: '"pinned"' });
    expect(await press()).toMatchObject({ output: "pinned", trial: {} });
    expect(await json("POST", "main", {})).toBe("real");
    expect((await run("main")).output).toBe("real");
    expect(read("flows/main.json")).toBe(before);

    expect(await json("DELETE", "_/flows/main/pins?node=step")).toEqual([]);
    expect(await press()).not.toHaveProperty("trial");
    expect(existsSync(path(".nextviz/pins/main.pins.json"))).toBe(false);
  });

  test("a pin from a run keeps its handle and its variable, also when it is edited", async () => {
    const nodes = {
      keep: node("variable", { name: "v", value: 1 }),
      test: node("ifElse", { expression: "{{ false }}" }),
      no: set("{{ vars.v }} {{ input }}"),
    };
    const { pin, press } = editor(graph(nodes, ["keep -> test", "test.false -> no"]));
    const { runId } = await press();
    for (const nodeId of ["keep", "test"]) {
      await pin({ nodeId, runId });
      await pin({ nodeId, output: JSON.stringify(nodeId) });
    }
    expect((await press()).output).toBe("keep test");
  });

  test("secrets are masked, whether they come from a run or are typed", async () => {
    const { pin, press, read } = editor(chain({ a: set("is {{ secrets.KEY }}"), b: set(1) }));
    await pin({ nodeId: "a", runId: (await press()).runId });
    const pins = await pin({ nodeId: "b", output: JSON.stringify([SECRET]) });
    expect(pins.map(({ output }) => output)).toEqual(["is [masked]", ["[masked]"]]);
    expect(read(".nextviz/pins/main.pins.json")).not.toContain(SECRET);
  });

  test("pins follow a rename, a deletion and its undoing", async () => {
    const { pin, press, json, project } = editor(HOOKED);
    await pin({ nodeId: "step", output: "7" });
    await renameFlowFile(project, { from: "main", to: "moved", keepPaths: false });
    expect(await json("GET", "_/flows/main/pins")).toEqual([]);
    const deletion = await deleteFlowFile(project, "moved");
    expect(await json("GET", "_/flows/moved/pins")).toEqual([]);
    await restoreFlowFile(project, deletion);
    expect((await press("moved")).output).toBe(7);
  });

  test("a pin is carried to a node's new id", async () => {
    const { pin, press, write } = editor(HOOKED);
    await pin({ nodeId: "step", output: "7" });
    write("flows/main.json", chain({ renamed: set("real") }));
    await pin({ nodeId: "renamed", formerId: "step" });
    expect((await press()).output).toBe(7);
  });

  test("a pin rests while its node is of another type", async () => {
    const { pin, press, write } = editor(HOOKED);
    await pin({ nodeId: "step", output: "7" });
    write("flows/main.json", chain({ step: node("text", { content: "other" }) }));
    expect((await press()).output).toBe("other");
  });

  test.each([
    [{ nodeId: "ghost", output: "1" }, 'no node "ghost"'],
    [{ nodeId: "step", output: "{" }, "The output"],
    [{ nodeId: "step", runId: "none" }, "gave no output"],
    [{ nodeId: "step" }, 'Give "runId" or "output"'],
  ])("%j is refused", async (body, words) => {
    expect((await editor(HOOKED).pin(body)).error.message).toContain(words);
  });

  test("a damaged file of pins stops the run", async () => {
    const { write, json } = editor(HOOKED);
    write(".nextviz/pins/main.pins.json", "[{");
    const { error } = await json("POST", "_/runs", { flowId: "main", payload: "{}" });
    expect(error.message).toContain("main.pins.json is damaged");
  });
});

describe("listening", () => {
  const LISTEN = ["GET", "_/flows/main/listen?trigger=hook"];
  const guarded = node("onHTTP", { auth: { type: "bearer", secret: "KEY" } });
  const LET_IN = { authorization: `Bearer ${SECRET}`, "x-api-key": "theirs", "x-event": "paid" };

  test.each([
    ["a sound flow", set(1), expect.any(String)],
    ["a flow with an error further on", node("noSuchType"), undefined],
  ])("%s gives the first request that is let in, masked", async (_, step, runId) => {
    const { call } = editor(chain({ hook: guarded, step }));
    const stream = await call(...LISTEN);
    expect((await call("POST", "main", { from: "stranger" })).status).toBe(401);
    await call("POST", "main", { from: "friend" }, LET_IN);
    const caught = await messageOf(stream);
    expect(caught.runId).toEqual(runId);
    expect(caught.payload).toMatchObject({
      body: { from: "friend" },
      headers: { authorization: "[masked]", "x-api-key": "[masked]", "x-event": "paid" },
    });
  });

  test("a webhook whose own settings are wrong lets nothing in", async () => {
    const { call, project } = editor(chain({ hook: node("onHTTP", { auht: guarded.data.auth }) }));
    const stream = await call(...LISTEN);
    expect((await call("POST", "main", {})).status).toBe(500);
    expect(project.listeners.of("main", "hook")).toBeDefined();
    await stream.body.cancel();
    expect(project.listeners.of("main", "hook")).toBeUndefined();
  });

  test("a repeated delivery names the first one's run", async () => {
    const { call } = editor(chain({ hook: node("onHTTP", { dedupeKey: "{{ input.body.id }}" }) }));
    const first = await call("POST", "main", { id: 1 });
    const stream = await call(...LISTEN);
    await call("POST", "main", { id: 1 });
    expect((await messageOf(stream)).runId).toBe(first.headers.get("x-nextviz-run-id"));
  });

  test("a form's submission is caught without its password", async () => {
    const fields = [{ name: "who" }, { name: "word", type: "password" }];
    const { call } = editor(chain({ hook: node("onForm", { fields }) }));
    const stream = await call(...LISTEN);
    await call("POST", "main", { who: "Ada", word: "open sesame" });
    expect((await messageOf(stream)).payload.form_data).toEqual({ who: "Ada", word: "[masked]" });
  });

  test("a trigger with no address is refused", async () => {
    const { json } = editor(chain({ hook: node("onManual") }));
    expect((await json(...LISTEN)).error.message).toContain('no webhook or form "hook"');
  });
});

describe("a run that waits", () => {
  const PASSES = chain({
    loop: node("loopStart", { items: ["a", "b"], concurrency: 2 }),
    gate: set("{{ item }}", { needsUserApproval: true }),
    end: node("loopEnd", { loop: "loop" }),
  });

  test("a decision is for the pass that it names, and only once", async () => {
    const { press, call, settled } = editor(PASSES);
    const { runId } = await press();
    const approve = (body) => call("POST", `_/runs/${runId}/approve`, body);
    const stepKey = keyOf({ nodeId: "gate", scope: [["loop", 1]] });
    const second = { stepKey, settings: { value: "edited" } };
    await approve(second);
    await settled({ runId });
    expect((await approve(second)).status).toBe(409);
    await approve({});
    expect((await settled({ runId })).output).toEqual(["a", "edited"]);
  });

  test("its growth is told, and the journal is taken up where it was left", async () => {
    const { press, call, project } = editor(PASSES);
    const { runId } = await press();
    const after = (await project.history.lines(runId)).length - 1;
    const store = await project.history.store();
    expect([await store.journalLength(runId), await store.journalLength("none")]).toEqual([
      after + 1,
      0,
    ]);
    const growth = await call("GET", `_/runs/${runId}/growth?after=${after}`);
    await controlRun(project, runId, { action: "cancel" });
    expect(await messageOf(growth)).toEqual({});
    const rest = await call("GET", `_/runs/${runId}/events?after=${after}`);
    expect(await messageOf(rest)).toMatchObject({ seq: after + 1, type: "run.cancelled" });
  });
});

test("the stream of changes tells of a new credential, and opens none", async () => {
  const { call, project } = editor(chain({ a: set(1) }));
  const { credentials } = await project.stores.get();
  const opening = vi.spyOn(credentials, "all");
  const changes = await call("GET", "_/changes");
  await credentials.set("NEW_KEY", "a-new-value");
  expect(await messageOf(changes)).toEqual({});
  expect(opening).not.toHaveBeenCalled();
});

test("a part that cannot be run is answered with the reason, and no error status", async () => {
  const { call } = editor(chain({ a: set(1), b: set(2) }));
  const part = { extent: "node", nodeId: "b" };
  const reply = await call("POST", "_/runs", { flowId: "main", payload: "{}", part });
  expect(reply.status).toBe(200);
  expect((await reply.json()).obstacle).toContain('"a" has no output yet');
});

test("a browser's stream is told in a message that a run is not known", async () => {
  const { call } = editor(chain({ a: set(1) }));
  const stream = await call("GET", "_/runs/none/events", undefined, {
    accept: "text/event-stream",
  });
  expect(await stream.text()).toMatch(/event: lost\ndata: ".*none/);
});
