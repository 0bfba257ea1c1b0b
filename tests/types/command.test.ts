import { existsSync, statSync } from "node:fs";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { types } from "../../lib/cli/commands/types.ts";
import { SCHEMA_ENTRIES } from "../../lib/typegen/generated-files.ts";
import { withSchemas } from "../../lib/typegen/vscode-settings.ts";
import { cli } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const [DECLARATIONS, OPENAPI] = ["nextviz-types/flows.d.ts", "nextviz-types/openapi.json"];
const SETTINGS = ".vscode/settings.json";
const files = { "flows/greet.json": chain({ hook: node("onHTTP") }) };
const statusesOf = ({ json }) => json.files.map(({ status }) => status).join(" ");

test("--check tells when the files are stale, and unchanged ones are not touched", async () => {
  const project = makeProject({
    ...files,
    "next.config.mjs": 'export default { basePath: "/shop" }',
  });
  const check = () => types(project.engine(), { check: true });
  expect((await check()).exitCode).toBe(1);
  expect(existsSync(project.path("nextviz-types"))).toBe(false);

  // Another process, with the built package, gives the same bytes.
  expect((await cli(project, "types")).exitCode).toBe(0);
  expect(JSON.parse(project.read(OPENAPI)).servers).toEqual([{ url: "/shop/api/nextviz" }]);
  project.write(OPENAPI, project.read(OPENAPI).replaceAll("\n", "\r\n"));
  expect((await check()).exitCode).toBe(0);

  project.write("flows/other.json", chain({ start: node("onManual") }));
  expect(statusesOf(await check())).toBe("stale unchanged unchanged unchanged");
  const { ino } = statSync(project.path(OPENAPI));
  const report = await types(project.engine(), {});
  expect(statusesOf(report)).toBe("written unchanged unchanged unchanged unchanged");
  expect(statSync(project.path(OPENAPI)).ino).toBe(ino);
});

test("the user's files and a broken flow are reported, and the rest is written", async () => {
  const own = { [OPENAPI]: '{ "mine": true }', [SETTINGS]: '{\n"a": }' };
  const project = makeProject({ ...files, ...own, "flows/torn.json": "{" });
  const { exitCode, notes } = await types(project.engine(), {});
  expect(notes.split("\n")).toEqual([
    expect.stringContaining("error flows/torn.json:1: This is not valid JSON"),
    expect.stringContaining(`error ${OPENAPI}: \`nextviz types\` did not write this file`),
    `warning ${SETTINGS}:2: This is not valid JSON.`,
  ]);
  expect(exitCode).toBe(2);
  for (const [file, text] of Object.entries(own)) expect(project.read(file)).toBe(text);
  expect(project.read(DECLARATIONS)).toContain("payload: GreetHookPayload;");
});

test.each([
  "",
  "// mine\n",
  "{ /* mine */ }",
  '{\r\n\t// above\r\n\t"a": 1, // mine\r\n}\r\n',
  '{\n  "json.schemas": [\n    { "url": "./own.json" } // mine\n  ]\n}\n',
  '{\n  "json.schemas": [] // mine\n}\n',
])("VS Code's settings %j keep what they had", (text) => {
  const edited = withSchemas(text, SCHEMA_ENTRIES);
  const errors = [];
  const { "json.schemas": own = [], ...others } = parse(text) ?? {};
  expect(parse(edited, errors, { allowTrailingComma: true })).toEqual({
    ...others,
    "json.schemas": [...SCHEMA_ENTRIES, ...own],
  });
  expect(errors).toEqual([]);
  for (const comment of text.match(/\/\/ \w+|\/\*.*\*\//g) ?? []) expect(edited).toContain(comment);
  expect(withSchemas(edited, SCHEMA_ENTRIES)).toBe(edited);
});
