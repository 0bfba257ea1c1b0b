import { formatProblem } from "../flow/problem.ts";
import type { FlowCoverage, Share } from "../testing/coverage.ts";
import { describeFailure } from "../testing/describe-failure.ts";
import type { FileResult, TestResults } from "../testing/test-project.ts";
import { count, EXIT, paint, plain, type Report } from "./output.ts";

export const HOW_TO_ADD =
  "Write one there, or make one from a past run with `nextviz test --from-run <runId>`.";

export function testReport(results: TestResults): Report {
  const { flows, coverage, untested } = results;
  const cases = flows.flatMap((flow) => flow.cases);
  const passed = cases.filter((each) => each.passed).length;
  const failed = cases.length - passed;
  const invalid = flows.filter(({ problems }) => problems.length > 0).length;

  const notRun = invalid > 0 ? ` ${count(invalid, "test file")} could not be run.` : "";
  const total =
    cases.length + invalid === 0
      ? `There are no cases in flows/<id>.test.json. ${HOW_TO_ADD}`
      : `${count(cases.length, "case")}: ${passed} passed, ${failed} failed.${notRun}`;
  const sections = [
    flows.flatMap(describeFile),
    describeCoverage(coverage),
    [...(untested.length > 0 ? [plain(`Flows with no cases: ${untested.join(", ")}`)] : []), total],
  ];
  const exitIfValid = failed > 0 ? EXIT.failed : EXIT.succeeded;
  return {
    json: { ok: failed + invalid === 0, passed, failed, ...results },
    text: sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
    exitCode: invalid > 0 ? EXIT.badUsage : exitIfValid,
  };
}

function describeFile({ file, problems, cases }: FileResult): string[] {
  if (problems.length + cases.length === 0) return [];
  return [
    paint("bold", plain(file)),
    ...problems.map((problem) => `  ${paint("red", "error")} ${plain(formatProblem(problem))}`),
    ...cases.flatMap((result) => [
      `  ${result.passed ? paint("green", "✓") : paint("red", "✗")} ${oneLine(result.name)}`,
      ...describeFailure(result).map((line) => `      ${plain(line)}`),
    ]),
  ];
}

function describeCoverage(coverage: readonly FlowCoverage[]): string[] {
  if (coverage.length === 0) return [];
  const reached = (shares: Share[]) => {
    const total = shares.reduce((sum, share) => sum + share.total, 0);
    return `${total - shares.flatMap(({ missed }) => missed).length} of ${total}`;
  };
  const [nodes, branches] = [coverage.map((it) => it.nodes), coverage.map((it) => it.branches)];
  const gap = (id: string, kind: string, { missed }: Share) =>
    missed.length > 0 ? [plain(`  ${id}: ${kind} not reached: ${missed.join(", ")}`)] : [];
  return [
    `Cases reached ${reached(nodes)} nodes and ${reached(branches)} branches.`,
    ...coverage.flatMap((flow) => [
      ...gap(flow.id, "nodes", flow.nodes),
      ...gap(flow.id, "branches", flow.branches),
    ]),
  ];
}

function oneLine(text: string): string {
  return plain(text).replace(/\s*\n\s*/g, " ");
}
