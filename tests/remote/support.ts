import { once } from "node:events";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { expect, onTestFinished, vi } from "vitest";
import { ceilingSchema } from "../../lib/engine-process/dial/ceiling.ts";
import { Dialer } from "../../lib/engine-process/dial/dialer.ts";
import { GatewayClient } from "../../lib/engine-process/dial/gateway-client.ts";
import { LocalEngine } from "../../lib/engine-process/local-engine.ts";
import { makeSite, owner } from "../gateway/support/site.ts";
import { eventually } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

export const shell = (content, data = {}, options = {}) =>
  node("shell", { content, ...data }, options);

export const flowOf = (a, more = {}) => ({ "flows/main.json": chain({ a }, more) });

/** An engine's folder, and the process that does its work, for a file of tests. */
export function makeMachine(afterAll) {
  const folder = makeProject({}, afterAll);
  const desk = new LocalEngine(folder.root, folder.path(".nextviz"), {});
  afterAll(() => desk.close());
  return { ...folder, desk };
}

/**
 * A project whose owner has chosen the engine "Laptop", with its gateway on loopback. With `isApart`
 * the gateway and the runs do not wake each other, as in two processes.
 */
export async function remoteSite(files, { graceMs = 10_000, isApart = false } = {}) {
  vi.stubEnv("NEXTVIZ_ENGINE_GRACE_MS", String(graceMs));
  const site = makeSite(files);
  const { project } = site;
  const made = await site.json(owner, "POST", "/api/v1/user/engines", { name: "Laptop" });
  const choose = (id) => site.send(owner, "PUT", "/api/v1/project/engine", { engine_id: id });
  expect((await choose(made.id)).status).toBe(200);

  if (isApart) (await site.store()).engineJobs.bells.ring = () => {};
  /** A test may put faults of the network in `carry`. */
  const network = { carry: (request, onward) => onward(request) };
  const listener = getRequestListener((request) => network.carry(request, site.handle), {
    overrideGlobalObjects: false,
  });
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => server.close().closeAllConnections());

  /** An engine in this process, once it is in touch. `ended` gives what it failed with. */
  async function dial(desk, ceiling = {}, token = made.raw_token, gatewayUrl = url) {
    const stopping = new AbortController();
    const said = [];
    const dialer = new Dialer({
      gateway: new GatewayClient(gatewayUrl, { "x-engine-token": token }),
      ceiling: ceilingSchema.parse(ceiling),
      desk,
      requirePinned: async () => {},
      onConnected: () => said.push("connected"),
      log: (line) => said.push(line),
    });
    const ended = dialer.run(stopping.signal).catch((thrown) => thrown);
    const stop = () => {
      stopping.abort();
      return ended;
    };
    onTestFinished(stop);
    await eventually(() => expect(said).toContain("connected"));
    return { said, ended, stop };
  }

  return {
    ...site,
    url,
    network,
    dial,
    choose,
    engineId: made.id,
    token: made.raw_token,
    run: (payload = {}) => project.run("main", payload),
    /** The newest run, as history has it. */
    async latest() {
      const { history } = project.engine();
      const [newest] = await history.list({ limit: 1 });
      return history.run(newest.runId);
    },
    queued: async () => (await site.store()).engineJobs.listFor(made.id),
  };
}

/** Stands in for an engine's work, where only the way there and back is tested. */
export function fakeDesk(stdoutOf = async (_hooks) => "done") {
  const jobs = [];
  async function run(_contract, work, hooks) {
    jobs.push({ work, signal: hooks.signal });
    const stdout = await stdoutOf(hooks);
    return { exit_code: 0, stdout, stderr: "", output: stdout };
  }
  return { jobs, run };
}

export const endlessDesk = () => fakeDesk(({ signal }) => once(signal, "abort").then(() => ""));
