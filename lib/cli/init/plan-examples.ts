import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { flowFileOf, testFileOf } from "../../flow/flow-id.ts";
import { type Change, isTaken } from "./change.ts";
import { exampleFlowFile, exampleTestFile, SECRETS_EXAMPLE } from "./templates.ts";

export const SECRETS_EXAMPLE_FILE = ".env.nextviz.example";

export function planExampleFlow(root: string): Change[] {
  const folder = path.join(root, "flows");
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder && readdirSync(folder).some((name) => name.endsWith(".json"))) {
    return [{ action: "kept", file: "flows/", about: "has flows already" }];
  }
  const [flow, tests] = [flowFileOf("default"), testFileOf("default")];
  return [
    { action: "created", file: flow, about: "an example flow", content: exampleFlowFile() },
    { action: "created", file: tests, about: "its test cases", content: exampleTestFile() },
  ];
}

export function planSecretsExample(root: string): Change {
  const [file, about] = [SECRETS_EXAMPLE_FILE, "shows where secrets go"];
  if (isTaken(path.join(root, file))) return { action: "kept", file, about };
  return { action: "created", file, about, content: SECRETS_EXAMPLE };
}
