import { describe, expect, test, vi } from "vitest";
import { foldLines } from "../../components/assistant/fold-lines.ts";
import { edgeKey } from "../../components/edits/edges.ts";
import { createProjectStore } from "../../components/state/project-store.ts";
import { overlayOf } from "../../components/versions/overlay.ts";
import { restoreVersion, toggleVersions } from "../../components/versions/version-commands.ts";
import { diffFlows } from "../../lib/flow/diff/diff-flows.ts";
import { diffLines } from "../../lib/flow/diff/diff-lines.ts";
import { saveFlowFile } from "../../lib/project/flow-files.ts";
import { flowView } from "../../lib/server/editor/project-routes.ts";
import { VERSION_ROUTES } from "../../lib/server/editor/version-routes.ts";
import { chain, graph, set } from "../support/flows.ts";
import { makeRepository } from "../support/git.ts";

describe("the overlay", () => {
  const overlay = (base, version, sizes = new Map()) =>
    overlayOf(base, version, diffFlows(base, version), new Map(), sizes);

  test("marks nodes and edges, and adds what was removed", () => {
    const layout = {};
    const base = graph(
      { a: set(1), b: set(1), gone: set(1), end: set(1) },
      ["a -> end", "b -> end", "a -> gone"],
      { layout },
    );
    const version = graph(
      { a: set(2), b: set(1), fresh: set(1), end: set(1) },
      ["b -> end", "a -> end", "a -> fresh"],
      { layout },
    );
    const { flow, nodes, edges } = overlay(base, version);
    expect(Object.fromEntries(nodes)).toEqual({ a: "changed", gone: "removed", fresh: "added" });
    expect(Object.keys(flow.layout).sort()).toEqual(["a", "b", "end", "fresh", "gone"]);
    expect(flow.edges.map((edge) => edges.get(edgeKey(edge)))).toEqual([
      "changed",
      "changed",
      "added",
      "removed",
    ]);
  });

  test("leaves a ghost where it was, unless a card or another ghost is there", () => {
    const base = graph({ covered: set(1), below: set(1), apart: set(1) }, [], {
      layout: { covered: [0, 0], below: [0, 200], apart: [260, 0] },
    });
    const version = graph({ tall: set(1) }, [], { layout: { tall: [10, 0] } });
    const { flow } = overlay(base, version, new Map([["tall", { width: 200, height: 120 }]]));
    expect(flow.layout).toEqual({
      tall: [10, 0],
      apart: [260, 0],
      below: [0, 200],
      covered: [0, 306],
    });
  });
});

test.each([
  ["abcdefghijklmnopqrstuvwxyz", "abcdefg_ijklmnopqr_tuvwxyz", "4efgh_ijk4pqrs_tuv4"],
  ["abcdefgh", "_bcdefg_", "a_bcdefgh_"],
  ["abcdefgh", "abcdefgh", "abcdefgh"],
])("only lines far from a change are folded: %s to %s", (before, after, shown) => {
  const lines = foldLines(diffLines([...before].join("\n"), [...after].join("\n")));
  expect(lines.map((line) => line.text ?? line).join("")).toBe(shown);
});

describe("the panel", () => {
  const stated = (id, value, x) =>
    chain({ a: set(value), b: set(0) }, { id, layout: { a: [x, 0], b: [300, 0] } });

  /** The editor's stores on the real routes and real git. Only the transport is stood in for. */
  async function open() {
    const repository = makeRepository({ "flows/old.json": stated("old", "first", 10) });
    const first = repository.git("rev-parse", "HEAD");
    repository.git("mv", "flows/old.json", "flows/main.json");
    repository.commit({ "flows/main.json": stated("main", "second", 20) });
    const project = repository.engine();
    const api = {
      readFlow: (id) => flowView(project, id),
      saveFlow: vi.fn(async (flow, revision) => {
        await saveFlowFile(project, flow, revision);
        return flowView(project, flow.id);
      }),
      http: {
        route: (...parts) => `http://localhost/flows/:id/${parts.at(-1)}`,
        async get(address) {
          const url = new URL(address);
          const { GET } = VERSION_ROUTES[url.pathname.slice(1)];
          return (await GET({ project, id: "main", url })).json();
        },
      },
    };
    const store = createProjectStore(api);
    const session = store.getState().sessionOf("main");
    const [draft, versions] = [session.draft.getState, session.versions.getState];
    await draft().refresh();
    return {
      ...repository,
      ...{ api, draft, versions },
      drawn: () => draft().history.present,
      saved: () => JSON.parse(repository.read("flows/main.json")),
      rename: (name) => draft().edit({ type: "describe-flow", changes: { name } }),
      restore: () => restoreVersion(store.getState(), session, versions().shown),
      async look() {
        toggleVersions(session);
        await versions().reload();
        await versions().choose(first, "now");
      },
    };
  }

  test("restores as one edit, under the present id, and commits nothing", async () => {
    const { look, restore, rename, draft, drawn, saved, git } = await open();
    rename("Uncommitted");
    await look();
    expect([drawn().nodes[0].data.value, saved().nodes[0].data.value]).toEqual(["first", "second"]);

    await restore();
    expect(saved()).toMatchObject({ id: "main", layout: { a: [10, 0] } });
    expect([saved().name, saved().nodes[0].data.value]).toEqual([undefined, "first"]);
    expect(git("rev-list", "--count", "HEAD")).toBe("2");
    expect(git("diff", "--cached")).toBe("");

    draft().undo();
    await draft().flush();
    expect([saved().name, saved().nodes[0].data.value]).toEqual(["Uncommitted", "second"]);
  });

  test("keeps edits that could not be saved, and restores nothing over them", async () => {
    const { api, look, restore, rename, draft, drawn, saved, versions } = await open();
    const save = api.saveFlow.getMockImplementation();
    api.saveFlow.mockRejectedValue(new TypeError("Failed to fetch"));
    rename("Mine");
    await look();
    await expect(restore()).rejects.toThrow("edits that are not saved");
    rename("Slip");
    expect(drawn().name).toBeUndefined();

    versions().close();
    api.saveFlow.mockImplementation(save);
    await draft().flush();
    expect([drawn().name, saved().name, saved().nodes[0].data.value]).toEqual([
      "Mine",
      "Mine",
      "second",
    ]);
  });

  test("restores nothing over a change that it has not shown", async () => {
    const { look, restore, write, saved, versions } = await open();
    await look();
    write("flows/main.json", stated("main", "from a text editor", 20));
    await expect(restore()).rejects.toThrow("has changed since");
    expect(saved().nodes[0].data.value).toBe("from a text editor");
    expect(versions().shown.file.isUncommitted).toBe(true);
  });

  test("draws no version that arrives after it has closed", async () => {
    const { look, draft, versions } = await open();
    await look();
    const late = versions().choose(versions().list.commits[0].hash);
    await Promise.resolve();
    versions().close();
    await late;
    expect(draft().version).toBeUndefined();
  });
});
