import { chmodSync } from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../lib/cli/commands/check.ts";
import { merge } from "../../lib/cli/commands/merge.ts";
import { installDriver } from "../../lib/cli/merge/install-driver.ts";
import { canonical } from "../flow/merge-support.ts";
import { BIN } from "../support/cli.ts";
import { chain, graph, set } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";
import { makeProject } from "../support/project.ts";

const [a, b, c] = [set(1), set(2), set(3)];

/** Two branches that each changed `file`, with "main" checked out. */
async function diverged(file, base, ours, theirs) {
  const project = makeRepository({ [file]: canonical(base) });
  await installDriver(project.path(path.join(file, "../..")));
  project.commit();
  project.git("switch", "--create", "other");
  project.commit({ [file]: canonical(theirs) });
  project.git("switch", "main");
  project.commit({ [file]: canonical(ours) });
  return project;
}

describe("with git", () => {
  const FILE = "flows/f.json";
  const conflicting = () => diverged(FILE, chain({ a }), chain({ a: b }), chain({ a: c }));

  test("a merge and a rebase give one file, in a project below the top", async () => {
    const file = "my app's/flows/f.json";
    const project = await diverged(file, chain({ a }), chain({ a, b }), chain({ a, c }));
    const expected = canonical(graph({ a, b, c }, ["a -> b", "a -> c"]));
    project.git("merge", "other");
    expect(project.read(file)).toBe(expected);
    project.git("reset", "--hard", "HEAD^");
    project.git("rebase", "other");
    expect(project.read(file)).toBe(expected);
    expect(project.git("check-attr", "merge", "my app's/flows/f.test.json")).toMatch(
      /unspecified$/,
    );
  });

  test("a conflict stops the merge, names the setting, and fails check", async () => {
    const project = await conflicting();
    expect(() => project.git("merge", "other")).toThrow(
      expect.objectContaining({
        stdout: expect.stringMatching(
          /^flows\/f.json has 1 conflict:\n {2}node "a", setting "value"/,
        ),
      }),
    );
    expect(project.git("status", "--short")).toBe(`UU ${FILE}`);
    const { text, exitCode } = await check(project.engine(), undefined);
    expect(text).toMatch(/f\.json:8: .*conflict marker, for node "a", setting "value"/);
    expect(exitCode).toBe(2);
  });

  // Scripts stand in for an install, which takes a minute.
  test.each([
    ["node_modules/.bin/nextviz", /^merge .* --path .*flows\/f.json$/],
    ["tools/yarn", /^0 --cwd .\/flows\/.. nextviz merge /],
  ])("the project's own copy comes first: %s", async (script, call) => {
    const project = await conflicting();
    project.write(".pnp.cjs", "");
    project.write(script, '#!/bin/sh\necho $COREPACK_ENABLE_NETWORK "$@" > call');
    chmodSync(project.path(script), 0o755);
    vi.stubEnv("COREPACK_ENABLE_NETWORK", "");
    vi.stubEnv("PATH", project.path("tools") + path.delimiter + process.env.PATH);
    project.git("merge", "other");
    expect(project.read("call").trim()).toMatch(call);
  });

  test("with no NextViz to be found, both sides are still in the file", async () => {
    const project = await conflicting();
    const driver = project.git("config", "merge.nextviz.driver");
    const orphaned = driver.replace(BIN, "gone.js").replace("try nextviz", "try gone");
    project.git("config", "merge.nextviz.driver", orphaned);
    expect(() => project.git("merge", "other")).toThrow("NextViz was not found");
    expect(project.read(FILE)).toMatch(/"value": 2\n=======\n +"value": 3/);
  });

  test("--install is safe to repeat, and changes nothing outside git", async () => {
    const { root } = makeRepository();
    const actions = async () =>
      (await installDriver(root)).json.changes.map(({ action }) => action);
    expect([await actions(), await actions()]).toEqual([
      ["created", "updated"],
      ["kept", "kept"],
    ]);

    const bare = makeProject();
    await expect(installDriver(bare.root)).rejects.toThrow("not in a git repository");
    expect(() => bare.read(".gitattributes")).toThrow("ENOENT");
  });
});

describe("by hand", () => {
  function mergeOf(base, ours, theirs, file = "flows/f.json") {
    const project = makeProject({ base, ours, theirs });
    const names = ["base", "ours", "theirs"].map(project.path);
    return { project, merging: merge(names, { path: project.path(file) }) };
  }

  test.each([
    ['{"version": 2, "nodes": []}', /theirs: This flow has format version 2/],
    ["Größe", /theirs:1: This is not valid JSON/],
    [
      JSON.stringify({
        nodes: [
          { id: "a", ...a },
          { id: "a", ...b },
        ],
      }),
      /Two nodes have this id/,
    ],
  ])("what is no flow gets one line and a text merge: %s", async (theirs, words) => {
    const ours = '{"nodes": [], "name": "é"}';
    const { project, merging } = mergeOf('{"nodes": []}', ours, theirs);
    await expect(merging).rejects.toThrow(/^.*merged as text, with 1 conflict.*$/);
    await expect(merging).rejects.toThrow(words);
    expect(project.read("ours")).toBe(`<<<<<<< ours\n${ours}\n=======\n${theirs}\n>>>>>>> theirs`);
  });

  test("a clean text merge counts only where it gives a valid flow", async () => {
    const sound = canonical(chain({ a, b }));
    const [broken, edit] = [`${sound}}`, (text) => text.replace('"value": 1', '"value": 7')];
    const mended = mergeOf(broken, edit(broken), sound);
    expect((await mended.merging).exitCode).toBe(0);
    expect(mended.project.read("ours")).toBe(edit(sound));
    await expect(mergeOf(sound, edit(sound), broken).merging).rejects.toThrow("with 0 conflicts");
  });

  test("outside git's driver, a file that is no flow leaves ours as it was", async () => {
    const ours = canonical(chain({ a }));
    const project = makeProject({ base: ours, ours, theirs: "Notes" });
    const merging = merge(["base", "ours", "theirs"].map(project.path), {});
    await expect(merging).rejects.toThrow(/^.*is left as it was.*not valid JSON.*$/);
    expect(project.read("ours")).toBe(ours);
  });

  test("an import's gap stays until a side resolves it", async () => {
    const importGaps = [{ message: "The schedule was not carried over." }];
    const gapped = (nodes) => canonical(chain(nodes, { importGaps }));
    const kept = mergeOf(gapped({ a }), gapped({ a: b }), gapped({ a, c }));
    await kept.merging;
    expect(kept.project.read("ours")).toBe(gapped({ a: b, c }));
    const resolved = mergeOf(gapped({ a }), gapped({ a: b }), chain({ a }));
    await resolved.merging;
    expect(resolved.project.read("ours")).toBe(canonical(chain({ a: b })));
  });

  test("a flow's tests merge as text", async () => {
    const { project, merging } = mergeOf("1\n2\n3", "0\n2\n3", "1\n2\n4", "flows/f.test.json");
    expect((await merging).exitCode).toBe(0);
    expect(project.read("ours")).toBe("0\n2\n4");
  });

  test("a file committed with CRLF keeps it", async () => {
    const crlf = (flow) => canonical(flow).replaceAll("\n", "\r\n");
    const { project, merging } = mergeOf(chain({ a }), crlf(chain({ a: b })), chain({ a, c }));
    await merging;
    expect(project.read("ours")).toBe(crlf(chain({ a: b, c })));
  });

  test("a missing file is named", async () => {
    await expect(merge(["gone", "b", "c"], {})).rejects.toThrow("There is no file gone.");
    await expect(merge(["gone"], {})).rejects.toThrow("Give three files");
  });
});
