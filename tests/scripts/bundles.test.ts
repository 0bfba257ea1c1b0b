import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

/** Part of a message in zod's Dutch locale. */
const LOCALE = "Ongeldige invoer";

test("the sign of zod's locales is in them", () => {
  expect(readFileSync("node_modules/zod/v4/locales/nl.js", "utf8")).toContain(LOCALE);
});

test.each(["dist/editor/editor.js", "dist/lib/generated/agent-loop.js"])(
  "%s has none of them, which `import { z }` brings in and `import * as z` does not",
  (file) => expect(readFileSync(file, "utf8").includes(LOCALE)).toBe(false),
);

test("the CLI leaves them in the package, where a node still finds them", async () => {
  const holds = (name, text) => readFileSync(`dist/cli/${name}`).includes(text);
  // The engine's source has them as text, for the process of a node with its own dependencies.
  const files = readdirSync("dist/cli").filter((name) => !holds(name, "ENGINE_SOURCE="));
  expect(files).toContain("main.js");
  expect(files.filter((name) => holds(name, LOCALE))).toEqual([]);

  const project = makeProject({
    "flows/main.json": chain({ a: node("dutch") }),
    "nodes/dutch.ts": `import { defineNode, z } from "nextviz";
      export default defineNode({
        type: "dutch", category: "processing", description: "Complains in Dutch.",
        execute: () => z.string().safeParse(1, { error: z.locales.nl().localeError }).error.message,
      });`,
  });
  expect((await cliJson(project, "run", "main")).output).toContain(LOCALE);
});
