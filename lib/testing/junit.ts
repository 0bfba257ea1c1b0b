import { escapeHtml } from "../data/escape-html.ts";
import { formatProblem } from "../flow/problem.ts";
import { describeFailure } from "./describe-failure.ts";
import type { FileResult } from "./test-project.ts";

/** XML 1.0 has no way to write most of these, not even as a reference. */
const UNWRITABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

interface Entry {
  name: string;
  durationMs: number;
  /** A `failure` is a case that did not pass, and an `error` a file that could not be run. */
  fault?: { tag: "failure" | "error"; lines: string[] };
}

/** The results as JUnit XML: a suite for each flow. */
export function toJUnit(flows: readonly FileResult[]): string {
  const suites = flows.map((flow) => ({ ...flow, entries: entriesOf(flow) }));
  const all = suites.flatMap(({ entries }) => entries);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "nextviz", ...totalsOf(all) })}>`,
    ...suites.flatMap(({ id, file, entries }) => [
      `  <testsuite${attributes({ name: id, file, ...totalsOf(entries) })}>`,
      ...entries.flatMap((entry) => testCaseOf(id, entry)),
      "  </testsuite>",
    ]),
    "</testsuites>",
    "",
  ].join("\n");
}

function entriesOf({ file, problems, cases }: FileResult): Entry[] {
  if (problems.length > 0) {
    const lines = problems.map(formatProblem);
    return [{ name: file, durationMs: 0, fault: { tag: "error", lines } }];
  }
  return cases.map((result) => ({
    ...result,
    fault: result.passed ? undefined : { tag: "failure", lines: describeFailure(result) },
  }));
}

function testCaseOf(classname: string, { name, durationMs, fault }: Entry): string[] {
  const opening = `    <testcase${attributes({ name, classname, time: secondsOf(durationMs) })}`;
  if (!fault) return [`${opening}/>`];
  const { tag, lines } = fault;
  const message = lines.slice(0, 3).join(" ").replace(/\s+/g, " ");
  return [
    `${opening}>`,
    `      <${tag}${attributes({ message })}>${escapeXml(lines.join("\n"))}</${tag}>`,
    "    </testcase>",
  ];
}

function totalsOf(entries: Entry[]) {
  const countOf = (tag: string) => entries.filter(({ fault }) => fault?.tag === tag).length;
  return {
    tests: entries.length,
    failures: countOf("failure"),
    errors: countOf("error"),
    time: secondsOf(entries.reduce((sum, { durationMs }) => sum + durationMs, 0)),
  };
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`)
    .join("");
}

function secondsOf(ms: number): string {
  return (ms / 1000).toFixed(3);
}

function escapeXml(text: string): string {
  return escapeHtml(text.replace(UNWRITABLE, "\ufffd"));
}
