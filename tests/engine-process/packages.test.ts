import { existsSync, readdirSync, rmSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { parseLines } from "../../lib/runtime/journal.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { remoteService, sendJson } from "../support/remote.ts";
import { readStreams } from "../support/streams.ts";

function packaged(type, options, { before = "", dependencies } = {}) {
  return {
    [`nodes/${type}/package.json`]: { dependencies },
    [`nodes/${type}/index.ts`]: `import { defineNode, z } from "nextviz"; ${before}
      export default defineNode({ type: "${type}", category: "processing", description: "", ${options} });`,
  };
}

const library = (folder, version, scripts = {}) => ({
  [`${folder}/package.json`]: { name: "library", version, scripts },
  [`${folder}/index.js`]: `exports.version = "${version}"; exports.isBuilt = require("fs").existsSync(__dirname + "/built");`,
});
const usingLibrary = (type, spec, field = "version") =>
  packaged(type, `execute: () => library.${field}`, {
    before: 'import library from "library";',
    dependencies: { library: spec },
  });

test("two nodes use two versions of one package, from installs that can be thrown away", async () => {
  const project = makeProject({
    "flows/main.json": graph({ a: node("old"), b: node("new") }),
    ...library("vendor/one", "1.0.0"),
    ...library("nodes/new/vendor", "2.0.0"),
    ...usingLibrary("old", "file:../../vendor/one"),
    ...usingLibrary("new", "file:vendor"),
  });
  expect((await project.run("main")).output).toEqual({ a: "1.0.0", b: "2.0.0" });
  expect(readdirSync(project.path("nodes/old"))).toEqual(["index.ts", "package.json"]);
  rmSync(project.path(".nextviz/packages"), { recursive: true });
  expect((await project.run("main")).output).toEqual({ a: "1.0.0", b: "2.0.0" });
});

test.each([
  ["", false],
  ["other,own", true],
])(
  "with NEXTVIZ_ALLOW_INSTALL_SCRIPTS=%s, that an install script ran is %s",
  async (allowed, expected) => {
    vi.stubEnv("NEXTVIZ_ALLOW_INSTALL_SCRIPTS", allowed);
    const project = makeProject({
      "flows/main.json": chain({ a: node("own") }),
      ...library("vendor/one", "1.0.0", { postinstall: "touch built", prepare: "touch built" }),
      ...usingLibrary("own", "file:../../vendor/one", "isBuilt"),
    });
    const run = await project.run("main");
    expect([run.error, run.output]).toEqual([undefined, expected]);
  },
);

test("a failed install disables that node alone, with the reason", async () => {
  const registry = await remoteService((_, reply) => sendJson(reply, { error: "Not found" }, 404));
  vi.stubEnv("npm_config_registry", registry.url);
  vi.stubEnv("npm_config_noproxy", "127.0.0.1");
  const project = makeProject({
    "flows/broken.json": chain({ a: node("broken") }),
    "flows/fine.json": chain({ a: node("fine") }),
    ...usingLibrary("broken", "1.0.0"),
    ...packaged("fine", "execute: () => 1"),
  });
  expect((await project.run("broken")).error.message).toMatch(/nodes\/broken is disabled.*404/s);
  expect((await project.run("fine")).output).toBe(1);
  expect(registry.requests.map(({ url }) => url)).toContain("/library");
});

test("it is held to the contract, through ctx and around it", async () => {
  const service = await remoteService();
  vi.stubEnv("HOST_VALUE", "hidden");
  const options = `needs: { http: ["GET ${service.url}/allowed"], secrets: ["KEY"], write: ["out/"] },
    outputs: ["first", "second"], settings: z.object({ n: z.number().default(2) }),
    async execute({ n }, input, ctx) {
      const tried = (act) => Promise.resolve().then(act).then(() => "done", (error) => error.code);
      console.log("key", ctx.secret("KEY"));
      for (const letter of "Use " + ctx.secret("KEY")) ctx.stream(letter);
      ctx.route("second");
      await ctx.files.write("out/a.txt", input);
      return {
        n, env: process.env.HOST_VALUE, allowed: await (await fetch("${service.url}/allowed")).json(),
        other: await tried(() => ctx.fetch("${service.url}/other")),
        socket: await tried(() => once(connect(${service.port}, "127.0.0.1"), "connect")),
        secret: await tried(() => ctx.secret("OTHER")),
        file: await tried(() => readFileSync(".env.nextviz")),
      };
    }`;
  const before =
    'import { readFileSync } from "node:fs"; import { connect } from "node:net"; import { once } from "node:events";';
  const project = makeProject({
    "flows/main.json": graph({ a: node("own"), b: set("{{ input }}") }, ["a.second -> b"]),
    ".env.nextviz": "KEY=fern-8812\nOTHER=moss-3107\n",
    ...packaged("own", options, { before }),
  });
  const run = await project.run("main", "text");
  expect([run.error, run.output]).toEqual([
    undefined,
    {
      n: 2,
      allowed: { ok: true },
      other: "PERMISSION_DENIED",
      socket: "ECONNREFUSED",
      secret: "PERMISSION_DENIED",
      file: "ENOENT",
    },
  ]);
  expect([project.read("out/a.txt"), service.requests.length, run.gasUsed]).toEqual([
    "text",
    1,
    44,
  ]);
  expect(run.nodes.a.logs).toEqual([{ level: "info", message: "key [masked]" }]);
  const [stream] = readStreams(parseLines(await project.engine().history.lines(run.runId)));
  expect(stream.pieces).toEqual([{ kind: "text", text: "Use [masked]" }]);
});

test.each([
  ['execute() { throw new Error("No stock."); }', {}, "NODE_FAILED", /^No stock\.$/],
  ["execute() { process.exit(7); }", {}, "NODE_FAILED", /ended with 7/],
  ["execute() { for (;;); }", { timeoutMs: 1000 }, "TIMEOUT", /1000 ms/],
])("%s fails the node", async (options, nodeOptions, code, message) => {
  const project = makeProject({
    "flows/main.json": chain({ a: node("own", {}, nodeOptions) }),
    ...packaged("own", options),
  });
  expect((await project.run("main")).error).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("an import that needs the engine is refused by name", async () => {
  const before = 'import { generate } from "nextviz";';
  const project = makeProject({
    "flows/main.json": chain({ a: node("own") }),
    ...packaged("own", "execute: () => typeof generate", { before }),
  });
  expect((await project.run("main")).error.message).toMatch(
    /^A node with its own dependencies cannot import generate from "nextviz"\. Use/,
  );
});

test.each([
  [
    "an import",
    { before: 'import data from "../../private.json"; console.log(data);' },
    /imports private\.json/,
  ],
  [
    "an import as text",
    { before: 'import data from "../../.env.nextviz" with { type: "text" }; console.log(data);' },
    /\.env\.nextviz/,
  ],
  ["a dependency", { dependencies: { app: "file:../.." } }, /should be a tarball/],
])("it cannot reach the project's files by %s", async (_, more, message) => {
  const project = makeProject({
    "flows/main.json": chain({ a: node("own") }),
    "package.json": { name: "app" },
    "private.json": { key: "hidden" },
    ".env.nextviz": "KEY=hidden",
    ...packaged("own", "execute: () => 1", more),
  });
  expect((await project.run("main")).error.message).toMatch(message);
});

test("none of its code runs in the project's own process", async () => {
  const project = makeProject({
    "flows/main.json": chain({ a: node("own", {}, { needsUserApproval: true }), b: node("own") }),
  });
  const before = `import fs from "node:fs"; try { fs.writeFileSync(${JSON.stringify(project.path("ran"))}, ""); } catch {}`;
  for (const [file, content] of Object.entries(packaged("own", "execute: () => 1", { before })))
    project.write(file, content);
  expect((await project.run("main")).status).toBe("waiting");
  project.write("flows/main.json", chain({ a: node("own") }));
  expect([(await project.run("main")).output, existsSync(project.path("ran"))]).toEqual([1, false]);
});
