import { chmodSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { GatewayFiles, readTokenFile } from "../../lib/cli/engine/gateway-files.ts";
import { readCeiling, requireOutOfReach } from "../../lib/cli/engine/read-ceiling.ts";
import { pauseAfter } from "../../lib/engine-process/dial/backoff.ts";
import { ceilingSchema, requireWithin } from "../../lib/engine-process/dial/ceiling.ts";
import { faultOfGateway, GatewayClient } from "../../lib/engine-process/dial/gateway-client.ts";
import { makeProject } from "../support/project.ts";
import { remoteService } from "../support/remote.ts";

const command = (more = {}) => ({ kind: "shell", command: { shell: "sh", script: "", ...more } });
const withNix = command({ nix: { packages: ["jq"], nixpkgs: "nixpkgs" } });
const packaged = (dependencies = {}, folder = "nodes/own") => ({
  kind: "package",
  node: { folder, manifest: JSON.stringify({ dependencies }), code: "" },
});

const check = (ceiling, contract, work) => () =>
  requireWithin(
    ceilingSchema.parse(ceiling),
    { shell: "sandboxed", read: [], write: [], ...contract },
    work,
  );

test.each([
  [{ shell: "none" }, {}, command(), "--shell sandboxed"],
  [{}, { shell: "network" }, command(), "--shell network"],
  [{ shell: "network" }, { shell: "host" }, command(), "--shell host"],
  [{}, { read: ["in/"] }, command(), "--read in/"],
  [{ read: ["in/"] }, { read: ["in/../input"] }, command(), "--read in/../input"],
  [{ read: ["in/"] }, { read: ["."] }, command(), "--read ."],
  [{ read: ["out/"] }, { write: ["out/"] }, command(), "--write out/"],
  [{ read: ["."] }, { read: ["../x"] }, command(), "outside the engine's folder"],
  [{}, {}, withNix, "--nix nixpkgs"],
  [{}, {}, packaged(), "--packages"],
  [{ packages: true }, { shell: "host", read: ["in/"] }, packaged(), "--read in/"],
  [{ packages: true }, {}, packaged({}, "private"), "--read private"],
  [{ packages: true }, {}, packaged({ a: "file:../../vendor/a" }), "--read vendor/a"],
  [{ packages: true }, {}, packaged({ a: "file:/srv/a.tgz" }), "outside the engine's folder"],
  [{ packages: true }, {}, packaged({}, "flows"), "--read flows"],
  [
    { packages: true, write: ["out/"] },
    {},
    packaged({ a: "../../out/link" }),
    "could have written",
  ],
  [{ packages: true }, {}, packaged({ a: "../../out/a\\..\\..\\nodes" }), "forward slashes"],
  [{ shell: "none" }, { shell: "newer" }, command(), 'the level "newer"'],
  [{ shell: "host" }, {}, command({ stdin: [{ file: "token" }] }), "only as text"],
  [{ shell: "host" }, {}, { kind: "table" }, "no query"],
])("the ceiling %j refuses the contract %j, case %#", (ceiling, contract, work, words) => {
  expect(check(ceiling, contract, work)).toThrow(words);
});

test.each([
  [{}, {}, command()],
  [{ write: ["out/"] }, { read: ["out/a"], write: ["./out/b/"] }, command()],
  [{ shell: "host" }, { shell: "host", write: ["out/"] }, command()],
  [{ nix: ["nixpkgs"] }, {}, withNix],
  [{ packages: true, shell: "none" }, {}, packaged({ a: "1.0.0", b: "file:vendor" })],
  [{ packages: true, write: ["."] }, {}, packaged({ a: "file:vendor" })],
  [{ packages: true, read: ["vendor/"] }, {}, packaged({ a: "file:../../vendor/a" })],
  [{ shell: "none" }, { write: ["out/"] }, { kind: "agent" }],
])("the ceiling %j allows the contract %j, case %#", (ceiling, contract, work) => {
  expect(check(ceiling, contract, work)).not.toThrow();
});

test("a ceiling comes from a file and flags, and is kept from the jobs that it bounds", async () => {
  const { root, path, write } = makeProject({ "c.json": { shell: "network", read: ["in/"] } });
  const read = (flags) => readCeiling({ ceiling: path("c.json"), ...flags }, root);
  expect(await read({ read: ["data/"] })).toMatchObject({ shell: "network", read: ["data/"] });
  await expect(read({ shell: "root" })).rejects.toThrow(`The ceiling's "shell"`);
  await expect(read({ read: ["/srv"] })).rejects.toThrow("outside the project");
  await expect(read({ write: ["."] })).rejects.toThrow("would let a job write");
  const wide = await read({ read: ["."] });
  await expect(requireOutOfReach(path("c.json"), "read", wide, root)).rejects.toThrow("job read");
  write("c.json", { shel: "none" });
  await expect(read({})).rejects.toThrow("shel");
});

test.each([
  ["https://app.example.com/shop", undefined],
  ["http://localhost:3000", undefined],
  ["http://127.0.0.1:3000", undefined],
  ["http://[::1]:3000", undefined],
  ["http://app.example.com", "--allow-http"],
  ["http://127.0.0.1.example.com", "--allow-http"],
  ["http://localhost.example.com", "--allow-http"],
  ["app.example.com", "such as https://"],
  ["https://me:token@app.example.com", "no password"],
])("the gateway %s has the fault %s", (url, words) => {
  expect(faultOfGateway(url, false)).toEqual(words && expect.stringContaining(words));
  expect(faultOfGateway(url, true) === undefined).toBe(!words || words === "--allow-http");
});

test("a redirect is not followed", async () => {
  const service = await remoteService((_, reply) => reply.writeHead(307, { location: "/b" }).end());
  const calling = new GatewayClient(`${service.url}/shop/`).call("POST", "engine/poll");
  await expect(calling).rejects.toThrow("it redirects to /b");
  expect(service.requests.map(({ url }) => url)).toEqual(["/shop/api/v1/engine/poll"]);
});

test("a token is kept private and for one gateway, whose first key is pinned", async () => {
  const { path } = makeProject();
  const files = new GatewayFiles(path(".nextviz"), "https://a.example.com");
  await files.saveToken("one");
  expect(statSync(files.tokenFile).mode & 0o777).toBe(0o600);
  expect(await readTokenFile(files.tokenFile)).toBe("one");
  const others = new GatewayFiles(path(".nextviz"), "https://b.example.com");
  expect(await readTokenFile(others.tokenFile)).toBeUndefined();
  chmodSync(files.tokenFile, 0o640);
  await expect(readTokenFile(files.tokenFile)).rejects.toThrow("chmod 600");

  for (const key of ["first", "first"]) await files.requirePinned("one", key);
  await expect(files.requirePinned("one", "second")).rejects.toThrow("another key");
  await expect(files.requirePinned("a new token", "second")).resolves.toBeUndefined();
});

test("pauses double up to a limit, and differ", () => {
  for (const [failures, most] of [
    [1, 100],
    [4, 800],
    [5000, 15_000],
  ]) {
    const pauses = Array.from({ length: 50 }, () => pauseAfter(failures, 15_000));
    expect(pauses.filter((each) => each < most / 2 || each > most)).toEqual([]);
    expect(new Set(pauses).size).toBeGreaterThan(1);
  }
});
