import { mkdir } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { uniqueSleep } from "../../support/processes.ts";
import { startProcess } from "./processes.ts";

/** The installed `nextviz engine`, in a folder beside the app, does the work of the server at `url`. */
export async function walkRemoteEngine(url, owner, app) {
  const send = async (method, route, value) => {
    const [address, body] = [`${url}/api/${route}`, JSON.stringify(value)];
    const signed = await owner.headersFor(method, address, body);
    const headers = { "content-type": "application/json", ...signed };
    const reply = await fetch(address, { method, body, headers });
    return { status: reply.status, body: await reply.json() };
  };
  const choose = (id) => send("PUT", "v1/project/engine", { engine_id: id });
  const { body: made } = await send("POST", "v1/user/engines", { name: "Workshop" });
  await choose(made.id);

  const cwd = path.join(app, "../workshop");
  await mkdir(cwd);
  const bin = path.join(app, "node_modules/nextviz/bin/nextviz.js");
  const engine = startProcess([process.execPath, bin, "engine", "--gateway", url], {
    cwd,
    env: { NEXTVIZ_ENGINE_TOKEN: made.raw_token },
  });
  try {
    await expect.poll(engine.output).toContain('The engine "Workshop" takes jobs');

    await test.step("a webhook's command runs there, and its output is the reply", async () => {
      expect(await send("POST", "nextviz/far", { seconds: 0 })).toEqual({
        status: 200,
        body: { ranIn: `${cwd}\n` },
      });
    });

    await test.step("killed in the middle, it fails the run and leaves no process", async () => {
      const sleeper = uniqueSleep();
      const replied = send("POST", "nextviz/far", { seconds: sleeper.command.split(" ")[1] });
      await expect.poll(sleeper.count).toBe(1);
      engine.child.kill("SIGKILL");
      expect(await replied).toMatchObject({
        status: 500,
        body: { error: { code: "INTERRUPTED" } },
      });
      expect(sleeper.count()).toBe(0);
    });
  } finally {
    engine.child.kill("SIGKILL");
    await choose(null);
  }
}
