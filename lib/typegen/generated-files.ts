import type { JsonObject } from "../data/json.ts";
import type { Registry } from "../discovery/registry-interface.ts";
import { testFileSchema } from "../testing/test-file.ts";
import { declarationsOf } from "./declarations.ts";
import { DRAFT_7, toDraft7 } from "./draft-7.ts";
import { flowFileSchemaOf } from "./flow-file-schema.ts";
import { MARK, TYPES_FOLDER } from "./mark.ts";
import { openApiOf } from "./openapi/document.ts";
import { withLines } from "./spellings.ts";
import type { SchemaEntry } from "./vscode-settings.ts";

const FLOW_SCHEMA = `${TYPES_FOLDER}/flow.schema.json`;
const TEST_SCHEMA = `${TYPES_FOLDER}/test.schema.json`;

export const SCHEMA_ENTRIES: SchemaEntry[] = [
  { fileMatch: ["/flows/*.json", "!/flows/*.test.json"], url: `./${FLOW_SCHEMA}` },
  { fileMatch: ["/flows/*.test.json"], url: `./${TEST_SCHEMA}` },
];

/** The text of each file, by its path in the project. The same project gives the same bytes. */
export async function generatedFiles(registry: Registry, basePath: string) {
  const flows = await registry.flows();
  const ofTests = { $schema: DRAFT_7, $comment: MARK, title: "NextViz test cases" };
  return new Map([
    [`${TYPES_FOLDER}/flows.d.ts`, declarationsOf(flows)],
    [FLOW_SCHEMA, asText(flowFileSchemaOf(await registry.nodes()))],
    [TEST_SCHEMA, asText({ ...ofTests, ...withLines(toDraft7(testFileSchema)) })],
    [`${TYPES_FOLDER}/openapi.json`, asText(openApiOf(flows, basePath))],
  ]);
}

function asText(document: JsonObject): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
