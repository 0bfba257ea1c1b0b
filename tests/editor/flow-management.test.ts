import { existsSync, readdirSync, readFileSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { changeFiles } from "../../lib/project/change-files.ts";
import { deleteFlowFile, restoreFlowFile } from "../../lib/project/delete-flow.ts";
import { duplicateFlowFile } from "../../lib/project/duplicate-flow.ts";
import { saveFlowFile } from "../../lib/project/flow-files.ts";
import { renameFlowFile } from "../../lib/project/rename-flow.ts";
import { projectView } from "../../lib/server/editor/project-views.ts";
import { makeProject } from "../support/project.ts";

const flowOf = (type, data = {}) => ({ nodes: [{ id: "only", type, data }] });
const dataOf = (project, id) => JSON.parse(project.read(`flows/${id}.json`)).nodes[0].data;
const filesOf = (project) =>
  readdirSync(project.path("flows")).map((name) => [name, project.read(`flows/${name}`)]);

describe("renaming", () => {
  const rename = (project, to, keepPaths = true) =>
    renameFlowFile(project.engine(), { from: "old", to, keepPaths });

  test("moves the file and its tests, and only references follow", async () => {
    const project = makeProject({
      "flows/old.json": flowOf("subflow", { flow: "old" }),
      "flows/old.test.json": "{ }",
      "flows/caller.json": flowOf("subflow", { flow: "old" }),
      "flows/alerts.json": flowOf("onFailure", { flows: ["caller", "old"] }),
      "flows/other.json": flowOf("set", { flow: "old" }),
    });
    const other = project.read("flows/other.json");
    await rename(project, "new");

    expect(filesOf(project).filter(([name]) => name.startsWith("old"))).toEqual([]);
    expect(project.read("flows/new.test.json")).toBe("{ }");
    expect(dataOf(project, "new")).toEqual({ flow: "new" });
    expect(dataOf(project, "caller")).toEqual({ flow: "new" });
    expect(dataOf(project, "alerts")).toEqual({ flows: ["caller", "new"] });
    expect(project.read("flows/other.json")).toBe(other);
  });

  test.each([
    [true, "old"],
    [false, "new"],
  ])("with keepPaths %s, a form answers at %s", async (keepPaths, path) => {
    const project = makeProject({ "flows/old.json": flowOf("onForm") });
    await rename(project, "new", keepPaths);
    expect((await projectView(project.engine())).flows[0].webhooks).toMatchObject([{ path }]);
  });

  test.each([
    ["taken", "flows/taken.json exists already"],
    ["TAKEN", "flows/taken.json exists already"],
    ["old", "flows/old.json exists already"],
    ["tested", "flows/tested.test.json exists already"],
    ["busy", 'Another flow answers at "busy"'],
    ["../outside", "cannot be used"],
    ["taken.test", "cannot be used"],
  ])("to %s is refused, and changes nothing", async (to, message) => {
    const project = makeProject({
      "flows/old.json": flowOf("onHTTP"),
      "flows/old.test.json": "{}",
      "flows/tested.test.json": "[]",
      ".nextviz/pins/old.pins.json": "[]",
      "flows/caller.json": flowOf("subflow", { flow: "old" }),
      "flows/taken.json": flowOf("onHTTP", { path: "busy" }),
    });
    const before = filesOf(project);
    await expect(rename(project, to, false)).rejects.toThrow(message);
    expect(filesOf(project)).toEqual(before);
    expect(project.read(".nextviz/pins/old.pins.json")).toBe("[]");
  });
});

test("a save gives way to a change that is made while it is being checked", async () => {
  const { engine, write, read } = makeProject({ "flows/main.json": { nodes: [] } });
  const project = engine();
  const { flow, revision } = await project.registry.flow("main");
  const secrets = await project.secrets.all();
  vi.spyOn(project.secrets, "all").mockImplementation(async () => {
    write("flows/main.json", { name: "Theirs", nodes: [] });
    return secrets;
  });
  const saving = saveFlowFile(project, { ...flow, name: "Mine" }, revision);
  await expect(saving).rejects.toThrow("has changed since it was opened");
  expect(read("flows/main.json")).toContain("Theirs");
});

test("changes that fail part of the way are taken back", async () => {
  const project = makeProject({ "flows/a": "a", "flows/b": "b", "flows/c": "edited meanwhile" });
  const before = filesOf(project);
  const changing = changeFiles(project.root, [
    { file: "flows/new", after: Buffer.from("new") },
    { file: "flows/a", before: Buffer.from("a"), after: Buffer.from("changed") },
    { file: "flows/b", before: Buffer.from("b") },
    { file: "flows/c", before: Buffer.from("c") },
  ]);
  await expect(changing).rejects.toThrow("flows/c has just changed");
  expect(filesOf(project)).toEqual(before);
});

test("copies share no id and no address", async () => {
  const project = makeProject({
    "flows/a.json": { name: "A", ...flowOf("onHTTP", { path: "/orders/:id" }) },
    "flows/b.json": flowOf("onForm"),
  });
  await Promise.all(["a", "a", "b"].map((id) => duplicateFlowFile(project.engine(), id)));
  const { flows } = await projectView(project.engine());
  expect(flows.map(({ id, name, valid, webhooks }) => [id, name, valid, webhooks[0].path])).toEqual(
    [
      ["a", "A", true, "orders/:id"],
      ["a-copy", "A copy", true, "a-copy/orders/:id"],
      ["a-copy-2", "A copy 2", true, "a-copy-2/orders/:id"],
      ["b", "b", true, "b"],
      ["b-copy", "b-copy", true, "b-copy"],
    ],
  );
});

test("a copy has the flow's tests, and replaces none that were left under its id", async () => {
  const project = makeProject({
    "flows/a.json": flowOf("onForm"),
    "flows/a.test.json": "of a",
    "flows/a-copy.test.json": "left behind",
  });
  await duplicateFlowFile(project.engine(), "a");
  await duplicateFlowFile(project.engine(), "a");
  expect(project.read("flows/a-copy.test.json")).toBe("left behind");
  expect(project.read("flows/a-copy-2.test.json")).toBe("of a");
});

describe("deleting", () => {
  test("is undone byte for byte, even for a file that is no flow", async () => {
    const bytes = Buffer.from([0xff, 0xfe, 0x7b, 0, 0x0d, 0x0a, 0xe9]);
    const project = makeProject({ "flows/a.json": bytes, "flows/a.test.json": "{ }" });
    const deletion = await deleteFlowFile(project.engine(), "a");
    expect(filesOf(project)).toEqual([]);
    await restoreFlowFile(project.engine(), deletion);
    expect(readFileSync(project.path("flows/a.json"))).toEqual(bytes);
    expect(project.read("flows/a.test.json")).toBe("{ }");
  });

  test("clears out what was deleted longer ago than history is kept", async () => {
    const project = makeProject({ "flows/a.json": "a", "flows/b.json": "b", "flows/c.json": "c" });
    const kept = () => readdirSync(project.path(".nextviz/deleted"));
    const age = (file, days) =>
      utimesSync(project.path(file), 0, Date.now() / 1000 - days * 86_400);
    for (const id of ["a", "b"]) await deleteFlowFile(project.engine(), id);
    for (const name of kept()) age(`.nextviz/deleted/${name}`, name.endsWith("a.json") ? 31 : 29);
    age("flows/c.json", 400);
    await deleteFlowFile(project.engine(), "c");
    expect(
      kept()
        .map((name) => name.slice(-6))
        .sort(),
    ).toEqual(["b.json", "c.json"]);
  });

  test("is not undone over a newer file, and can be once that is gone", async () => {
    const project = makeProject({ "flows/a.json": "first" });
    const deletion = await deleteFlowFile(project.engine(), "a");
    project.write("flows/a.json", "second");
    await expect(restoreFlowFile(project.engine(), deletion)).rejects.toThrow("exists already");
    await deleteFlowFile(project.engine(), "a");
    await restoreFlowFile(project.engine(), deletion);
    expect(project.read("flows/a.json")).toBe("first");
  });

  test("reaches nothing outside flows/", async () => {
    const project = makeProject({ "package.json": "{}", "flows/a.json": "{}" });
    const engine = project.engine();
    symlinkSync(project.path("package.json"), project.path("flows/link.json"));
    await expect(deleteFlowFile(engine, "../package")).rejects.toThrow("There is no flow");
    await expect(deleteFlowFile(engine, "link")).rejects.toThrow("is a link");
    const { receipt } = await deleteFlowFile(engine, "a");
    await expect(restoreFlowFile(engine, { flowId: "../a", receipt })).rejects.toThrow(
      "cannot be used",
    );
    await expect(
      restoreFlowFile(engine, { flowId: "a", receipt: `../deleted/${receipt}` }),
    ).rejects.toThrow("No deleted copy");
    expect(existsSync(project.path("package.json"))).toBe(true);
  });
});
