import { expect, test } from "vitest";
import { chain, graph, node, set } from "../support/flows.ts";
import { testedProject } from "./support.ts";

const BRANCHING = graph(
  {
    start: node("onManual"),
    check: node("ifElse", { expression: "{{ input.go }}" }),
    yes: set("yes", { onError: "route" }),
    stop: node("fail", { message: "Stopped." }),
    off: set(0, { active: false }),
  },
  ["start -> check", "check.true -> yes", "check.false -> stop"],
);
const GO = { name: "goes", payload: { go: true } };

test("the summary says what no case reached", async () => {
  const project = testedProject(BRANCHING, { "flows/other.json": chain({ a: set(1) }) });
  const { text, exitCode } = await project.report(GO);
  expect(text).toBe(`flows/main.test.json
  ✓ goes

Cases reached 3 of 4 nodes and 2 of 4 branches.
  main: nodes not reached: stop
  main: branches not reached: check.false, yes.error

Flows with no cases: other
1 case: 1 passed, 0 failed.`);
  expect(exitCode).toBe(0);
});

test("a run must succeed unless the case expects it to fail", async () => {
  const project = testedProject(BRANCHING);
  const failed = `The run failed at "stop" with NODE_FAILED: Stopped.
status
  expected  "succeeded"
  got       "failed"`;
  expect(
    await project.failures(
      {},
      { expect: { output: null } },
      { expect: { status: "failed" } },
      { expect: { error: { code: "NODE_FAILED", message: "Stop", nodeId: "stop" } } },
      { expect: { error: "TIMEOUT" } },
      { ...GO, expect: { error: "Stopped" } },
      { ...GO, expect: { nodes: { stop: {} } } },
    ),
  ).toEqual([
    ...[failed, failed, "", ""],
    expect.stringContaining("error.message"),
    expect.stringContaining('got       "succeeded"'),
    expect.stringContaining('got       "skipped"'),
  ]);
  expect((await project.command()).exitCode).toBe(1);
});

test.each([
  [
    { expcet: {} },
    'main.test.json:3: cases[0]: "expcet" is not known here. Did you mean "expect"?',
  ],
  [{ expect: { ouput: 1 } }, 'Did you mean "output"?'],
  [{ expect: { status: "success" } }, '"succeeded"'],
  [{ expect: { status: "succeeded", error: "x" } }, "Only a failed run has an error."],
  [{ expect: { nodes: { yse: "skipped" } } }, 'Did you mean "yes"?'],
  [{ expect: { nodes: { yes: "skiped" } } }, 'Did you mean "skipped"?'],
  [{ expect: { nodes: { yes: { ouput: 1 } } } }, 'Did you mean "output"?'],
  [{ expect: { output: { a: { $parital: {} } } } }, 'Did you mean "$partial"?'],
  [{ expect: { output: { $any: "strng" } } }, 'Did you mean "string"?'],
  [{ expect: { output: { $matches: "(" } } }, "Invalid regular expression"],
  [
    { mocks: { chek: { output: 1 } } },
    ':5: cases[0].mocks.chek: The flow "main" has no node "chek". Did you mean "check"?',
  ],
  [{ mocks: { "yes/a": { output: 1 } } }, '"yes" is not a subflow node.'],
  [{ mocks: { yes: { ouput: 1 } } }, 'Did you mean "output"?'],
  [{ mocks: { yes: [{ ouput: 1 }] } }, 'Did you mean "output"?'],
  [{ mocks: { yes: {} } }, 'Give either an "output" or an "error".'],
  [{ mocks: { yes: { output: 1, error: "x" } } }, 'Give either an "output" or an "error".'],
  [{ mocks: { yes: { error: { code: "TIMOUT" } } } }, 'Did you mean "TIMEOUT"?'],
  [{ mocks: { check: { handle: "ture" } } }, 'Did you mean "true"?'],
  [{ trigger: "strat" }, 'Did you mean "start"?'],
  [{ secrets: { KEY: "x" } }, 'The flow uses no secret "KEY".'],
  [{ approvals: { yes: true } }, "asks for no approval"],
])("%j is refused", async (testCase, words) => {
  const { text, exitCode } = await testedProject(BRANCHING).report(testCase);
  expect(text).toContain(words);
  expect(exitCode).toBe(2);
});

test("a file that cannot be run stops no other", async () => {
  const project = testedProject(BRANCHING, {
    "flows/mian.test.json": { cases: [] },
    "flows/broken.json": chain({ a: node("sett") }),
    "flows/broken.test.json": { cases: [{}] },
    "flows/comma.json": chain({ a: set(1) }),
    "flows/comma.test.json": '{ "cases": [\n{},\n] }',
  });
  const { text, exitCode } = await project.report(GO);
  expect(text).toMatch(/There is no flows\/mian\.json.*Did you mean "main"\?/);
  expect(text).toMatch(/flows\/broken\.json.*sett/);
  expect(text).toContain("comma.test.json:3: This is not valid JSON");
  expect(text).toContain("1 case: 1 passed, 0 failed. 3 test files could not be run.");
  expect(exitCode).toBe(2);
});

test("a project may have no cases, and what is asked for by name may not", async () => {
  const project = testedProject(BRANCHING);
  expect(await project.command()).toMatchObject({ exitCode: 0, json: { untested: ["main"] } });
  await expect(project.command({}, "main")).rejects.toThrow("main.test.json has no cases");
  await expect(project.command({}, "mian")).rejects.toThrow('Did you mean "main"?');

  await project.report(GO, { name: "fails" });
  expect((await project.command({ case: "goe" }, "flows/main.test.json")).exitCode).toBe(0);
  await expect(project.command({ case: "none" })).rejects.toThrow('No case has "none"');
});

test("a file from Windows reads the same", async () => {
  const text = `\ufeff${JSON.stringify({ cases: [GO] }, null, 2).replaceAll("\n", "\r\n")}`;
  const project = testedProject(BRANCHING, {
    "flows/main.test.json": Buffer.from(text, "utf16le"),
  });
  expect((await project.command()).json).toMatchObject({ ok: true, passed: 1 });
});

test("JUnit and the terminal take any text", async () => {
  const name = 'a <b> & "c" ]]> \u001b[2J \ud800 😀';
  const project = testedProject(BRANCHING, { "flows/gone.test.json": { cases: [] } });
  const { text } = await project.report(GO, { ...GO, name, expect: { output: "</failure>" } });
  expect(text).not.toContain("\u001b");

  await project.command({ junit: project.path("reports/junit.xml") });
  const xml = project.read("reports/junit.xml");
  expect(xml).toContain('<testsuites name="nextviz" tests="3" failures="1" errors="1"');
  expect(xml).toContain('name="a &lt;b&gt; &amp; &quot;c&quot; ]]&gt; \ufffd[2J \ufffd 😀"');
  expect(xml.match(/(?<=<)\/?\w+/g).join(" ")).toBe(
    "testsuites testsuite testcase error /error /testcase /testsuite " +
      "testsuite testcase testcase failure /failure /testcase /testsuite /testsuites",
  );
});
