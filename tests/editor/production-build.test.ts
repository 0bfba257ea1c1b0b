import path from "node:path";
import { expect, test, vi } from "vitest";
import { withNextViz } from "../../lib/next/config.ts";
import EditorPage from "../../lib/next/editor-page.tsx";
import { projectView } from "../../lib/server/editor/project-views.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const MANIFEST_MODULE = path.join(import.meta.dirname, "../../lib/manifest.ts");
const MOUNT = 'export { GET } from "nextviz/gateway";';

const SHOUT = `import { defineNode, z } from "nextviz";
export default defineNode({
  type: "shout",
  category: "processing",
  description: "Upper-cases a text.",
  settings: z.object({ text: z.string().meta({ control: "code", language: "sql" }) }),
  output: z.object({ loud: z.string() }),
  execute: ({ text }) => ({ loud: text.toUpperCase() }),
});`;

function configFor({ root }) {
  vi.stubEnv("NEXTVIZ_ROOT", root);
  vi.spyOn(process, "cwd").mockReturnValue(root);
  return withNextViz()("phase-production-build", {});
}

test.each([
  ["no route there", {}],
  ["a route of its own there", { "app/api/v1/[...path]/route.ts": "export function GET() {}" }],
])("an app with %s has no gateway, and /nextviz is not found", async (_, files) => {
  const config = await configFor(makeProject(files));
  expect(config.headers).toBeUndefined();

  vi.stubEnv("NODE_ENV", "production").stubEnv(
    "NEXTVIZ_HAS_GATEWAY",
    config.env.NEXTVIZ_HAS_GATEWAY,
  );
  await expect(EditorPage()).rejects.toThrow("404");
});

test("with the gateway, the page cannot be framed, and the manifest has all that the editor draws", async () => {
  const project = makeProject({
    "src/app/(nextviz)/api/v1/[...rest]/route.ts": MOUNT,
    "nodes/shout.ts": SHOUT,
    "nodes/shout.tsx": "export default () => <b>A card</b>;",
    "flows/f.json": chain(
      { a: node("shout", { text: "hi" }) },
      { layout: { a: [40, 80] }, stickyNotes: [{ id: "n", text: "A note", position: [0, 0] }] },
    ),
  });
  const config = await configFor(project);
  expect(config.env.NEXTVIZ_HAS_GATEWAY).toBe("true");
  expect(await config.headers()).toEqual([
    { source: "/nextviz", headers: [{ key: "x-frame-options", value: "DENY" }] },
  ]);

  // The project has no node_modules in which to find the package.
  const source = project.read(".nextviz/manifest.mjs");
  project.write(".nextviz/manifest.mjs", source.replace("nextviz/manifest", MANIFEST_MODULE));
  const registry = (await import(project.path(".nextviz/manifest.mjs"))).openRegistry();
  const built = await projectView({ root: project.root, registry });
  const { nodeTypes, cards } = await projectView(project.engine());
  expect([built.nodeTypes, built.cards]).toEqual([nodeTypes, cards]);
  expect(Object.keys(cards)).toEqual(["shout"]);
  expect((await registry.flow("f")).flow).toMatchObject({
    layout: { a: [40, 80] },
    stickyNotes: [{ text: "A note" }],
  });
});
