import { test as testCommand } from "../../lib/cli/commands/test.ts";
import { describeFailure } from "../../lib/testing/describe-failure.ts";
import { makeProject } from "../support/project.ts";

/** A project with the flow `main`, on which `nextviz test` is run in this process. */
export function testedProject(flow, files = {}) {
  const project = makeProject({ "flows/main.json": flow, ...files });
  const command = (flags = {}, id = undefined) => testCommand(project.engine(), id, flags);
  function report(...cases) {
    project.write("flows/main.test.json", { cases });
    return command();
  }
  /** For each case, why it failed. The text is empty for one that passed. */
  async function failures(...cases) {
    const { json, text } = await report(...cases);
    if (json.flows[0].problems.length > 0) throw new Error(text);
    return json.flows[0].cases.map((result) => describeFailure(result).join("\n"));
  }
  return { ...project, command, report, failures };
}

export async function failureOf(flow, testCase, files = {}) {
  return (await testedProject(flow, files).failures(testCase))[0];
}
