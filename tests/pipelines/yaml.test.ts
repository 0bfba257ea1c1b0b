import { expect, test } from "vitest";
import { load, loadClean } from "./support.ts";

const withValue = (written) => `nodes:\n  a:\n    type: set\n    value: ${written}\n`;

test.each([
  ["no", "no"],
  ["on", "on"],
  ["true", true],
  ["01234", "01234"],
  ["+49301234", "+49301234"],
  ["0x1F", "0x1F"],
  ["12e3", "12e3"],
  [".inf", ".inf"],
  ["8202522731445525542123", "8202522731445525542123"],
  ["9007199254740993", "9007199254740993"],
  ["2026-03-04", "2026-03-04"],
  ["12:30", "12:30"],
  ["-2.5", -2.5],
  ["!!str 5", "5"],
  ["{{ input.a }}", "{{ input.a }}"],
  ["{ 007: x, on: y }", { "007": "x", on: "y" }],
])("%s is read as %j", async (written, value) => {
  expect((await loadClean(withValue(written))).dataOf("a")).toEqual({ value });
});

test("an older YAML's directive does not make `no` false", async () => {
  expect((await loadClean(`%YAML 1.1\n---\n${withValue("no")}`)).dataOf("a").value).toBe("no");
});

test("a value is read as the kind that its setting takes", async () => {
  const { dataOf, flow } = await loadClean(`
name: 2026
nodes:
  a: { type: text, content: 1.10, active: yes }
  b: { type: wait, seconds: 1.50 }
  c: { type: shell, command: true, shouldAbort: off }
  d: { type: value.literal, valueType: string, value: 1.10 }
  e:
    type: ifElse
    conditions:
      all:
        - { field: 2024, op: in, value: [1.10, 3] }
        - { field: price, op: gt, value: 1.50 }
`);
  expect([flow.name, flow.nodes[0].active]).toEqual(["2026", true]);
  expect(["a", "b", "c", "d"].map(dataOf)).toEqual([
    { content: "1.10" },
    { seconds: 1.5 },
    { content: "true", shouldAbort: false },
    { value: "1.10" },
  ]);
  expect(dataOf("e").conditions.all).toEqual([
    { field: "2024", op: "in", value: ["1.10", 3] },
    { field: "price", op: "gt", value: 1.5 },
  ]);
});

test("a zero that a number drops is told of", async () => {
  expect((await load(withValue("1.10"))).problems).toEqual([
    'p.rf.yaml:4: 1.10 is read as the number 1.1. Write "1.10" for the text, or 1.1.',
  ]);
});

test("a folded command is one line, and a script keeps its lines", async () => {
  const { dataOf } = await loadClean(`
a:
  op: cli.run
  command: >
    sort {{ file }}
      -r
      -n
b:
  op: cli.run
  command: >
    for n in 1 2; do
      echo $n
    done
`);
  expect(dataOf("a").content).toBe("sort {{ file }} -r -n");
  expect(dataOf("b").content).toBe("for n in 1 2; do\n  echo $n\ndone");
});

test("anchors and merge keys work, and a node's own key wins", async () => {
  const { dataOf } = await loadClean(`
shared: &base { type: set, value: 1, keep: true }
nodes:
  a: { value: 2, <<: *base }
  b: { <<: [{ value: 3 }, *base] }
  c: *base
`);
  expect(["a", "b", "c"].map(dataOf)).toEqual([2, 3, 1].map((value) => ({ value, keep: true })));
});

test("a file reads the same however it was saved", async () => {
  const clean = "nodes:\n  a:\n    type: text\n    content: |\n      Köln\n      Évry\n";
  for (const content of [
    `\ufeff${clean.replaceAll("\n", "\r\n")}`,
    clean.replaceAll("\n", "\r"),
    Buffer.from(`\ufeff${clean}`, "utf16le"),
    `---\n${clean}---\n`,
  ]) {
    expect((await loadClean(content)).dataOf("a")).toEqual({ content: "Köln\nÉvry\n" });
  }
});

const bomb = Array.from({ length: 12 }, (_, at) => {
  const items = Array(10).fill(at === 0 ? "x" : `*a${at - 1}`);
  return `x-${at}: &a${at} [${items.join(", ")}]\n`;
}).join("");

test.each([
  ["nothing", "# soon\n", /:1: The file is empty/],
  ["a list", "- a\n", /:1: A pipeline is a map/],
  ["a tab", "nodes:\n  a:\n\ttype: set\n", /:3: .*Indent with spaces/],
  ["a no-break space", `name:\u00a0x\n${withValue(1)}`, /:1: .*no-break space/],
  ["a Markdown fence", `\`\`\`yaml\n${withValue(1)}\`\`\`\n`, /:1: .*Markdown fence/],
  ["a key twice", `${withValue(1)}    value: 2\n`, /:5: "value" is also set on line 4/],
  ["two documents", `${withValue(1)}---\n${withValue(2)}`, /:5: A second YAML document/],
  ["text after a bare template", withValue("{{ a }}/b"), /:4: .*put the value in quotes/],
  ["a colon in a value", withValue("echo a: b"), /:4: .*put the value in quotes/],
  ["a Windows path", withValue('"C:\\data"'), /:4: .*Use single quotes/],
  ["a tag", withValue("!env HOME"), /:4: .*is a tag/],
  ["a glob", withValue("*.csv"), /:4: .*put the value in quotes/],
  ["an alias inside itself", withValue("&me [*me]"), /:4: \*me is an alias of nothing/],
  ["an alias bomb", bomb + withValue("*a11"), /:6: The aliases expand/],
  ["deep nesting", withValue("[".repeat(5000) + "]".repeat(5000)), /:4: .*Flatten it/],
  ["a conflict", `${withValue(1)}<<<<<<< ours\n`, /:5: .*git conflict/],
  ["Latin-1", Buffer.from(withValue("Köln"), "latin1"), /:4: .*UTF-8/],
])("%s is refused with its line", async (_, content, expected) => {
  const { problems, plan } = await load(content);
  expect(problems).toEqual([expect.stringMatching(expected)]);
  expect(plan).toBeUndefined();
});

test.each([
  ["Leads (Köln).YML", "leads-köln"],
  ["!!!.yaml", "pipeline"],
  ["taken.rf.yaml", "taken-2"],
])("%s runs as the flow %s", async (name, id) => {
  const files = { "flows/taken.json": { nodes: [] } };
  expect((await load(withValue(1), files, name)).plan.flow.id).toBe(id);
});
