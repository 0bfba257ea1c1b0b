import { expect, test, vi } from "vitest";
import { owner, SERVICE_KEY } from "../gateway/support/site.ts";
import { eventually, postJson, serve, startCli } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { engineOf, uniqueSleep } from "../support/processes.ts";
import { makeProject } from "../support/project.ts";
import { fakeDesk, flowOf, remoteSite, shell } from "./support.ts";

const onHost = { contract: { shell: "host" } };

test("an engine pairs, keeps its environment, dies with all that it started, and ends when revoked", async () => {
  const sleeper = uniqueSleep();
  const site = await remoteSite({
    ...flowOf(shell("env"), onHost),
    "flows/long.json": chain({ a: shell(`setsid ${sleeper.command} & wait`) }, onHost),
  });
  const { root } = makeProject();
  const args = ["engine", "--gateway", site.url, "--shell", "host", "--env", "SHARED"];
  const first = startCli(root, [...args, "--pair"], { SHARED: "yes", PRIVATE: "no" });
  const [, code] = await eventually(() => [.../enter: (\S+)/.exec(first.output.stderr)]);
  await site.send(owner, "POST", "/api/v1/user/engine-claims", { code, engine_id: site.engineId });
  await eventually(() => expect(first.output.stdout).toContain("Ceiling: shell host; env SHARED"));

  const { stdout } = (await site.run()).output;
  expect(stdout).toContain("SHARED=yes");
  expect(stdout).not.toMatch(new RegExp(`PRIVATE|TOKEN|${SERVICE_KEY}`));

  vi.stubEnv("NEXTVIZ_ENGINE_GRACE_MS", "3000");
  const running = site.project.run("long");
  await eventually(() => expect(sleeper.count()).toBe(1));
  first.child.kill("SIGKILL");
  expect((await running).error.code).toBe("INTERRUPTED");
  await eventually(() => expect(sleeper.count()).toBe(0));

  const second = startCli(root, args);
  await eventually(() => expect(second.output.stdout).toContain('"Laptop" takes jobs'));
  await site.send(owner, "POST", `/api/v1/user/engines/${site.engineId}/reset-token`);
  expect(await second.ended).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("refuses this engine"),
  });
});

test("serve starts no engine, reaches one through another process, and takes a result as it stops", async () => {
  const site = await remoteSite({
    "flows/main.json": chain({ in: node("onHTTP"), a: shell("x") }),
  });
  const server = await serve(site.project);
  expect(engineOf(server.child.pid)).toBeUndefined();
  const elsewhere = await site.dial(fakeDesk());
  expect((await (await postJson(`${server.api}/main`, {})).json()).stdout).toBe("done");
  await elsewhere.stop();

  const desk = fakeDesk(async () => {
    server.child.kill();
    await eventually(async () => expect((await fetch(`${server.api}/_/health`)).status).toBe(503));
    return "in time";
  });
  await site.dial(desk, {}, site.token, server.origin);

  expect(await (await postJson(`${server.api}/main`, {})).json()).toMatchObject({
    stdout: "in time",
  });
  expect((await server.ended).exitCode).toBe(0);
});
