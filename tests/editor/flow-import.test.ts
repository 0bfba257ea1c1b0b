import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { exportFlow } from "../../lib/project/export-flow.ts";
import { reviewUpload, writeUpload } from "../../lib/server/editor/import-review.ts";
import { makeProject } from "../support/project.ts";

const FLOW = { id: "main", nodes: [{ id: "step", type: "module:answer" }] };
const SOURCE = {
  "flows/main.json": FLOW,
  "nodes/answer.module.json": { code: { $lines: ["const half = 21;", "return half * 2;"] } },
  "nodes/unused.module.json": { code: "return 0;" },
};

function uploadOf(content, name = "Shared flow.json") {
  const isRaw = typeof content === "string" || Buffer.isBuffer(content);
  return {
    name,
    base64: Buffer.from(isRaw ? content : JSON.stringify(content)).toString("base64"),
  };
}

const exported = async () => uploadOf(await exportFlow(makeProject(SOURCE).engine(), "main"));

async function importInto(project, upload) {
  const { fingerprint } = await reviewUpload(project.engine(), upload);
  return writeUpload(project.engine(), upload, fingerprint);
}

test("an export runs in an empty project, which its review leaves empty", async () => {
  const upload = await exported();
  const project = makeProject();
  expect(await reviewUpload(project.engine(), upload)).toMatchObject({
    id: "main",
    problems: [],
    permissions: ["Spend up to 100,000 gas"],
    modules: [{ name: "answer", code: "const half = 21;\nreturn half * 2;", isNew: true }],
  });
  expect(readdirSync(project.root).filter((name) => name !== ".nextviz")).toEqual([]);
  await importInto(project, upload);
  expect((await project.run("main")).output).toBe(42);
  expect(await project.problems("main")).toEqual([]);
});

test("a taken id or module name gets a free one, and an equal module is shared", async () => {
  const project = makeProject({ ...SOURCE, "nodes/answer.module.json": { code: "return 1;" } });
  expect(await importInto(project, await exported())).toBe("main-2");
  expect(await importInto(project, await exported())).toBe("main-3");
  expect((await project.run("main")).output).toBe(1);
  expect((await project.run("main-3")).output).toBe(42);
  expect(readdirSync(project.path("nodes")).filter((name) => name.startsWith("answer"))).toEqual([
    "answer-2.module.json",
    "answer.module.json",
  ]);
});

test("the review names each node of the project that would run what is imported", async () => {
  const nodes = [...FLOW.nodes, { id: "call", type: "subflow", data: { flow: "main" } }];
  const project = makeProject({ "flows/mine.json": { nodes } });
  const { problems } = await reviewUpload(project.engine(), await exported());
  expect(problems.map(({ file, nodeId, message }) => [file, nodeId, message])).toEqual([
    ["flows/mine.json", "call", expect.stringContaining('lacks the flow "main", and would run')],
    [
      "flows/mine.json",
      "step",
      expect.stringContaining('lacks the module "answer", and would run'),
    ],
  ]);
});

test("only the import that was reviewed is written", async () => {
  const project = makeProject();
  const upload = await exported();
  const { fingerprint } = await reviewUpload(project.engine(), upload);
  project.write("flows/main.json", "mine");
  await expect(writeUpload(project.engine(), upload, fingerprint)).rejects.toThrow("has changed");
  expect(readdirSync(project.path("flows"))).toEqual(["main.json"]);
});

test("the review counts what a subflow may do, and moves a taken address", async () => {
  const hook = { id: "hook", type: "onHTTP", data: { path: "orders/:id" } };
  const project = makeProject({
    "flows/orders.json": { nodes: [hook] },
    "flows/child.json": {
      nodes: [{ id: "get", type: "httpRequest", data: { url: "https://example.com/a" } }],
    },
  });
  const nodes = [hook, { id: "call", type: "subflow", data: { flow: "child" } }];
  expect(await reviewUpload(project.engine(), uploadOf({ nodes }))).toMatchObject({
    id: "shared-flow",
    triggers: ["Webhook"],
    webhooks: [{ path: "shared-flow/orders/:id" }],
    permissions: [expect.stringContaining("https://example.com/a"), expect.any(String)],
  });
});

test.each([
  ["an id that is a path", uploadOf({ id: "../../Up", nodes: [] }), "up"],
  ["no id and no name", uploadOf({ nodes: [] }, "….json"), "imported"],
  ["UTF-16", uploadOf(Buffer.from('\ufeff{"id":"größe","nodes":[]}', "utf16le")), "größe"],
])("a file with %s is imported", async (_, upload, id) => {
  expect(await importInto(makeProject(), upload)).toBe(id);
});

const withModule = (name, module) =>
  `{"nodes":[{"id":"a","type":"module:${name}"}],\n"modules":{\n"${name}":${JSON.stringify(module)}}}`;

test.each([
  ["", "Shared flow.json: The file is empty."],
  ["[]", "Shared flow.json: A flow is a JSON object"],
  ['{\n"nodes": [],\n}', ":3: This is not valid JSON"],
  ['{"nodes": [\n{"id":"a","type":"set"},\n{"id":"b"}]}', ':3, node "b": "type": It is required.'],
  ['{"version": 9, "nodes": []}', "format version 9"],
  ['{"nodes": [],\n"modules": []}', ':2: "modules": It should be an object'],
  [withModule("../up", { code: "" }), ':3: The module "../up": Name it with'],
  [withModule("bad", { code: "return (" }), ':3: The module "bad": "code":'],
])("%j is refused", async (text, message) => {
  await expect(reviewUpload(makeProject().engine(), uploadOf(text))).rejects.toThrow(message);
});
