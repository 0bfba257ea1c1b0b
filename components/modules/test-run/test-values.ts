import { explainIssues } from "../../../lib/data/explain-issues.ts";
import { formatPath } from "../../../lib/data/format-path.ts";
import type { Json, JsonObject } from "../../../lib/data/json.ts";
import { parsePayload } from "../../../lib/data/parse-payload.ts";
import { type Parameter, settingsOf } from "../../../lib/discovery/module-file.ts";
import { messageOf } from "../../../lib/errors.ts";
import { inFile, type Problem } from "../../../lib/flow/problem.ts";
import { describeSettings } from "../../../lib/node/describe-node.ts";
import { unsetSettings } from "../../../lib/node/unset-settings.ts";

/** What a test run is given, and what is wrong with it. */
export interface TestValues {
  /** The JSON Schema that the inspector will get from the engine. */
  schema: JsonObject;
  /** What was entered, without the values of parameters that are gone. */
  entered: JsonObject;
  /** With defaults, as the code sees it. A value with a problem is null. */
  config: JsonObject;
  problems: Problem[];
  input?: Json;
  inputProblem?: string;
}

export function testValuesOf(
  parameters: readonly Parameter[],
  values: JsonObject,
  inputText: string,
): TestValues {
  const settings = settingsOf(parameters);
  const names = Object.keys(settings.shape);
  const entered = Object.fromEntries(Object.entries(values).filter(([key]) => names.includes(key)));
  const findings = explainIssues(settings, entered).map(({ path, message }) => ({
    setting: formatPath(path),
    message,
  }));
  const config = settings.safeParse(entered).data as JsonObject | undefined;
  return {
    schema: describeSettings(settings),
    entered,
    config: config ?? Object.fromEntries(names.map((name) => [name, null])),
    problems: inFile("", [...findings, ...unsetSettings(settings, Object.keys(entered))]),
    ...readInput(inputText),
  };
}

function readInput(text: string): Pick<TestValues, "input" | "inputProblem"> {
  try {
    return text.trim() === "" ? {} : { input: parsePayload(text, "The input") };
  } catch (thrown) {
    return { inputProblem: messageOf(thrown) };
  }
}
