import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { fmt } from "../../lib/cli/commands/fmt.ts";
import { cli } from "../support/cli.ts";
import { chain, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const LOOSE = JSON.stringify(chain({ b: set(1), a: set(2) }));

test("this repository's flows are formatted", async () => {
  const { json, exitCode } = await fmt([], { check: true }, process.cwd());
  expect([json.changed, json.problems, exitCode]).toEqual([[], [], 0]);
  expect(json.checked).toBeGreaterThan(0);
});

test("--check names the files and writes nothing", async () => {
  const project = makeProject({ "flows/a.json": LOOSE, "flows/b.json": LOOSE });
  await fmt(["b"], {}, project.root);
  expect(await cli(project, "fmt", "--check")).toMatchObject({
    exitCode: 1,
    stdout: "not formatted flows/a.json\n2 flows checked, 1 not formatted. Run `nextviz fmt`.\n",
  });
  expect(project.read("flows/a.json")).toBe(LOOSE);
});

test("loses nothing, and is stable", async () => {
  const numbers = ["1.50", "1E3", "-0", "1e999", "8202522731445525543", "0.10000000000000000001"];
  const project = makeProject({
    "flows/a.json": `{"team":{"z":2.0,"a":1},"$schema":"s.json","edges":[],"nodes":[
      {"id":"a","type":"set","timeoutMs":3e4,"owner":1.0,"data":{"value":[${numbers}]}}]}`,
  });
  chmodSync(project.path("flows/a.json"), 0o666);
  await fmt([], {}, project.root);
  expect(project.read("flows/a.json").replace(/\s/g, "")).toBe(
    '{"$schema":"s.json","version":1,"id":"a","team":{"z":2.0,"a":1},"nodes":[{"id":"a","type":"set",' +
      `"data":{"value":[${numbers}]},"timeoutMs":30000,"owner":1.0}],"edges":[]}`,
  );
  expect(statSync(project.path("flows/a.json")).mode & 0o777).toBe(0o666);
  expect((await fmt([], {}, project.root)).json.changed).toEqual([]);
});

test("formats a flow with errors, and says why it leaves another alone", async () => {
  const twin = { id: "a", ...node("later") };
  const alone = {
    "flows/key.json": '{"nodes": [],\n"nodes": []}',
    "flows/newer.json": '{"version": 2}',
    "flows/twins.test.json": '{"cases":[]}',
    "outside.json": LOOSE,
  };
  const twins = { nodes: [twin, twin], layout: { a: [0, 0] } };
  const project = makeProject({ ...alone, "flows/twins.json": twins });
  symlinkSync("../outside.json", project.path("flows/link.json"));

  const { json, notes, exitCode } = await fmt([], {}, project.root);
  expect([json.changed, exitCode]).toEqual([["flows/twins.json"], 2]);
  expect(notes.split("\n")).toEqual([
    expect.stringMatching(/^flows\/key.json:2: .*twice/),
    expect.stringMatching(/^flows\/link.json: .*outside flows/),
    expect.stringMatching(/^flows\/newer.json: .*version 2/),
  ]);
  for (const [file, content] of Object.entries(alone)) expect(project.read(file)).toBe(content);
  expect((await fmt(["twins"], { check: true }, project.root)).exitCode).toBe(0);
});

test("takes files by path, keeps a link, and passes over a flow's tests", async () => {
  const project = makeProject({ "real.json": LOOSE, "a.test.json": "{}" });
  symlinkSync("real.json", project.path("a.json"));
  const { json } = await fmt(["a.json", "a.test.json"].map(project.path), {}, project.root);
  expect(json).toMatchObject({ changed: [project.path("a.json")], problems: [] });
  expect(lstatSync(project.path("a.json")).isSymbolicLink()).toBe(true);
  await expect(fmt(["gone"], {}, project.root)).rejects.toThrow('There is no flow "gone".');
});

test("passes a checkout with CRLF", async () => {
  const project = makeProject({ "flows/a.json": LOOSE });
  await fmt([], {}, project.root);
  project.write("flows/a.json", project.read("flows/a.json").replaceAll("\n", "\r\n"));
  expect((await fmt([], { check: true }, project.root)).exitCode).toBe(0);
});
