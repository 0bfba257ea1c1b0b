import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { currentProject } from "../../lib/project/current-project.ts";
import { renameFlowFile } from "../../lib/project/rename-flow.ts";
import { VERSION_ROUTES } from "../../lib/server/editor/version-routes.ts";
import { chain, code, node, set } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";
import { makeProject } from "../support/project.ts";

const FILE = "flows/main.json";
const valued = (value, more = {}) =>
  chain({ start: node("onManual"), a: set(value), b: set("the same in every version") }, more);
const fetching = chain({
  start: node("onManual"),
  a: node("httpRequest", { url: "https://api.example.com/x" }),
});

function routesOf(project, id = "main") {
  async function get(name, query, method = "GET") {
    const url = new URL(`http://localhost/?${new URLSearchParams(query)}`);
    return (await VERSION_ROUTES[`flows/:id/${name}`][method]({ project, id, url })).json();
  }
  const list = (query = {}) => get("versions", query);
  return {
    list,
    compare: (query = {}) => get("version", query),
    replace: (query) => get("version", query, "POST"),
    subjects: async () => (await list()).commits.map(({ subject }) => subject),
  };
}

function repository(files = { [FILE]: valued(1) }) {
  const made = makeRepository(files);
  return { ...made, ...routesOf(made.engine()), head: () => made.git("rev-parse", "HEAD") };
}

describe("the history", () => {
  test("has the flow's own commits, and says when the file has gone on from them", async () => {
    const { commit, write, list, git, head } = repository();
    commit({ [FILE]: valued(2) }, "Größe ändern\n\nThe body.");
    const [hash, time] = [head(), new Date(git("log", "-1", "--format=%aI")).toISOString()];
    commit({ "README.md": "x" });
    write(FILE, JSON.stringify(valued(2), null, 4).replaceAll("\n", "\r\n"));
    expect(await list()).toMatchObject({
      commits: [
        { hash, shortHash: hash.slice(0, 7), subject: "Größe ändern", author: "Test", time },
        { subject: "Start" },
      ],
      hasMore: false,
      isUncommitted: false,
    });
    write(FILE, valued(3));
    expect((await list()).isUncommitted).toBe(true);
  });

  test("is paged, across a rename and past a batch of the log", async () => {
    const { root, git, list } = repository({});
    const data = (text) => `data ${text.length}\n${text}\n`;
    const commits = Array.from({ length: 58 }, (_, at) => {
      const file = at < 3 ? "flows/old.json" : FILE;
      const head = `commit refs/heads/main\ncommitter T <t@example.com> ${at + 1} +0000\n`;
      const content = data(JSON.stringify(valued(at), null, 2));
      return `${head}${data(String(at))}deleteall\nM 644 inline ${file}\n${content}`;
    });
    execFileSync("git", ["fast-import", "--quiet"], { cwd: root, input: commits.join("") });
    git("reset", "--quiet", "--hard");

    const pages = [await list(), await list({ skip: 20 }), await list({ skip: 40 })];
    const all = pages.flatMap((page) => page.commits);
    expect(pages.map(({ hasMore }) => hasMore)).toEqual([true, true, false]);
    expect(all.map(({ subject }) => Number(subject)).reverse()).toEqual([...commits.keys()]);
    expect(all.slice(-4, -2).map(({ formerFile }) => formerFile)).toEqual([
      undefined,
      "flows/old.json",
    ]);
  });

  test("follows the editor's rename before and after its commit, but not a copy", async () => {
    const made = repository({ "flows/old.json": valued(1, { id: "old" }) });
    const { commit, subjects, compare, engine, head } = made;
    const first = head();
    await renameFlowFile(engine(), { from: "old", to: "main", keepPaths: false });
    expect(await made.list()).toMatchObject({ commits: [{ hash: first }], isUncommitted: true });

    made.write(FILE, valued(1, { id: "main" }));
    commit({}, "Rename");
    expect(await subjects()).toEqual(["Rename", "Start"]);
    expect((await compare({ commit: head() })).base.commit.hash).toBe(first);
    const { version, view } = await compare({ commit: first });
    expect([version.flow.id, view.problems]).toEqual(["main", []]);

    commit({ "flows/copy.json": valued(1, { id: "copy" }) }, "Copy");
    expect(await routesOf(engine(), "copy").subjects()).toEqual(["Copy"]);
  });

  test("is found for a project in a subfolder, also from before it moved there", async () => {
    const { git, commit, path, write, head } = repository();
    const folder = "apps/wéb [1]";
    git("rm", "--quiet", FILE);
    commit({ [`${folder}/${FILE}`]: valued(1) }, "Move");
    write(`${folder}/${FILE}`, valued(2));
    const project = currentProject(path(folder));
    onTestFinished(() => project.close());
    const { subjects, compare } = routesOf(project);
    expect(await subjects()).toEqual(["Move", "Start"]);
    expect(await compare()).toMatchObject({
      base: { commit: { hash: head() } },
      review: { diff: { nodes: { changed: [{ settings: [{ before: 1, after: 2 }] }] } } },
    });
  });

  test("has a merge that made a new version, and compares each commit with its own parent", async () => {
    const { git, commit, subjects, compare, head } = repository();
    const start = head();
    git("switch", "--quiet", "--create", "side");
    commit({ [FILE]: valued(2) }, "Side");
    const side = head();
    git("switch", "--quiet", "main");
    commit({ [FILE]: { name: "Named", ...valued(1) } }, "Main");
    const main = head();
    git("merge", "--quiet", "side", "--message", "Merge");
    expect((await subjects()).sort()).toEqual(["Main", "Merge", "Side", "Start"]);
    expect((await compare({ commit: head() })).base.commit.hash).toBe(main);
    expect((await compare({ commit: side })).base.commit.hash).toBe(start);
  });
});

describe("without a history", () => {
  test("says what is missing, and what to do", async () => {
    const { list, write, commit, path } = repository({});
    const obstacle = async () => (await list()).obstacle;
    write(FILE, valued(1));
    expect(await obstacle()).toMatch(/no commits yet. Run `git add flows\/main.json`/);
    commit({ ".gitignore": "flows/" });
    expect(await obstacle()).toMatch(/^Git ignores this flow. Remove the rule/);
    rmSync(path(".gitignore"));
    expect(await obstacle()).toMatch(/never been committed. Run `git add/);
    vi.stubEnv("PATH", path("nothing"));
    expect(await obstacle()).toMatch(/^Git is not installed/);
  });

  test("says so outside a repository", async () => {
    const { list, compare } = routesOf(makeProject({ [FILE]: valued(1) }).engine());
    expect(await list()).toMatchObject({
      commits: [],
      obstacle: expect.stringContaining("git init"),
    });
    await expect(compare()).rejects.toMatchObject({ status: 409 });
  });
});

describe("a comparison", () => {
  test("reads towards the version, from the one before or from the flow now", async () => {
    const { commit, write, compare, head, git } = repository();
    const first = head();
    commit({ [FILE]: fetching });
    const second = head();
    write(FILE, valued(1));
    const http = { key: "http", entry: expect.stringContaining("api.example.com") };

    for (const against of ["previous", "now"]) {
      const { review, file } = await compare({ commit: second, against });
      expect(review.permissions).toMatchObject({ added: [http], removed: [] });
      expect(review.diff.nodes).toMatchObject({ removed: [{ id: "b" }], changed: [{ id: "a" }] });
      expect(file.isUncommitted).toBe(true);
    }
    expect((await compare()).review.permissions).toMatchObject({ added: [], removed: [http] });
    const { base, review } = await compare({ commit: first });
    expect([base, review.diff.nodes.added.length]).toEqual([undefined, 3]);
    expect(git("status", "--porcelain")).toBe(`M ${FILE}`);
  });

  test.each([
    ["is broken", '{ "nodes": [', /flows\/main.json/],
    ["is of a newer format", { version: 2, nodes: [] }, /format version 2.*Upgrade/],
  ])("says that a version %s, and marks nothing against it", async (_, content, fault) => {
    const { commit, compare, head } = repository({ [FILE]: content });
    const bad = head();
    commit({ [FILE]: valued(1) });
    const { version } = await compare({ commit: bad });
    expect([version.flow, version.fault]).toEqual([undefined, expect.stringMatching(fault)]);
    const { base, view, review } = await compare({ commit: head() });
    expect([base.fault, view.nodeCount, review]).toEqual([version.fault, 3, undefined]);
  });

  test("says that a commit deleted the flow, and names a node type that is gone", async () => {
    const { git, commit, compare, head } = repository({ [FILE]: chain({ a: node("shout") }) });
    const first = head();
    git("rm", "--quiet", FILE);
    commit();
    const deletion = head();
    commit({ [FILE]: valued(1) });
    expect((await compare({ commit: deletion })).version.fault).toMatch(/deleted flows\/main/);
    expect((await compare({ commit: head() })).base).toBeUndefined();
    expect(await compare({ commit: first })).toMatchObject({
      goneTypes: ["shout"],
      review: { isContractFinal: false },
    });
  });

  test("masks secrets and tokens, and still sees that one replaced another", async () => {
    const [secret, token] = ["hunter2-hunter2", `ghp_${"a1".repeat(18)}`];
    const key = `-----BEGIN PRIVATE KEY-----\n${"A".repeat(40)}\nLASTLINE\n-----END PRIVATE KEY-----`;
    const holding = (value) => chain({ a: code(`//\n${value}`), b: set(key) });
    const { commit, write, list, compare, head } = repository({ [FILE]: holding(token) });
    commit({ [FILE]: holding(secret) }, `Use ${secret}`);
    write(".env.nextviz", `API_KEY=${secret}`);
    const comparison = await compare({ commit: head() });
    const text = JSON.stringify([comparison, await list()]);
    for (const hidden of [secret, token, "LASTLINE"]) expect(text).not.toContain(hidden);
    expect(comparison.isMasked).toBe(true);
    expect(comparison.review.diff.nodes.changed).toMatchObject([{ id: "a" }]);
  });

  test("keeps what only looks like a secret, since it is restored as shown", async () => {
    const strip = 'return input.replace("-----BEGIN PRIVATE KEY-----", "").trim();';
    const flow = chain({ a: code(strip), b: set({ pageToken: "first" }) });
    const { compare, head } = repository({ [FILE]: flow });
    const { isMasked, version } = await compare({ commit: head() });
    expect([isMasked, version.flow.nodes[0].data.code]).toEqual([false, strip]);
  });

  test("counts an approval that was a subflow's, as `nextviz diff` does", async () => {
    const calling = (options) => chain({ ask: node("subflow", { flow: "ask" }, options) });
    const { write, compare } = repository({
      "flows/ask.json": chain({ a: set(1, { needsUserApproval: true }) }),
      [FILE]: calling(),
    });
    write(FILE, calling({ bypass: true }));
    expect((await compare()).review.lostSafeguards).toEqual([
      '"ask" no longer waits for approval.',
    ]);
  });

  test("takes only a flow's id, and a full hash from that flow's history", async () => {
    const { commit, list, compare, head, engine } = repository();
    const invalid = { code: "INVALID_INPUT" };
    for (const name of ["HEAD", "--all", "", head().slice(0, 7), `${head()}:README.md`]) {
      await expect(compare({ commit: name })).rejects.toMatchObject(invalid);
    }
    await expect(compare({ against: "main" })).rejects.toMatchObject(invalid);
    await expect(list({ skip: -1 })).rejects.toMatchObject(invalid);
    await expect(routesOf(engine(), "../main").list()).rejects.toMatchObject(invalid);
    await expect(routesOf(engine(), "other").list()).rejects.toThrow('no flow "other"');
    commit({ "README.md": "x" });
    await expect(compare({ commit: head() })).rejects.toThrow("not in this flow's history");
  });
});

test("a version replaces a file that is no flow, as it was shown, and a copy is kept", async () => {
  const { write, read, compare, replace, head } = repository({ [FILE]: fetching });
  const [commit, conflicted] = [head(), "<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs"];
  const conflict = { code: "CONFLICT" };
  write(FILE, conflicted);
  const { file, review } = await compare({ commit, against: "now" });
  expect([file.isReadable, review.permissions.added.length]).toEqual([false, 1]);
  await expect(replace({ commit, revision: "older" })).rejects.toMatchObject(conflict);

  const { copy } = await replace({ commit, revision: file.revision });
  expect(read(copy)).toBe(conflicted);
  const restored = (await compare()).file;
  expect(restored).toMatchObject({ isReadable: true, isUncommitted: false });
  await expect(replace({ commit, revision: restored.revision })).rejects.toMatchObject(conflict);
});
