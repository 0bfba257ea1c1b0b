import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, cliJson } from "../support/cli.ts";
import { makeProject } from "../support/project.ts";

test("a pipeline waits for approval, and goes on when its file is gone", async () => {
  const project = makeProject({
    "shops.csv": "zip,input,sales\n01234,a b,5\n20095,c,1\n50667,d,9\n",
    "best.rf.yaml": `
nodes:
  shops: { type: file.source, path: shops.csv, options: { delimiter: ",", header: yes } }
  busy: { type: data.filter, expression: sales > 2 }
  ranked:
    op: sql.query
    params: { query: "select zip, input from busy_shops order by sales desc" }
    inputs:
      busy_shops: { type: Table, from: ref(busy.output) }
  say:
    type: manual
    op: cli.run
    params:
      command: >
        printf %s:%s {{ zip }}
        {{ input }}
    inputs:
      shops: { type: Table, from: ref(ranked.output) }
  rows: { type: data.rows }
edges:
  - shops.data -> busy.input
  - say.output -> rows.input
`,
  });
  const waiting = await cliJson(project, "run", "best.rf.yaml");
  expect(waiting.error).toBeUndefined();
  expect(waiting).toMatchObject({ flowId: "best", status: "waiting" });
  rmSync(project.path("best.rf.yaml"));
  const { output, error } = await cliJson(project, "runs", "approve", waiting.runId);
  expect(error).toBeUndefined();
  expect(output.map(({ stdout }) => stdout)).toEqual(["50667:d", "01234:a b"]);
});

test("a run prints its warnings, and the line of the node that failed", async () => {
  const project = makeProject({ "p.yml": "owner: me\nnodes:\n  a: { type: fail, message: No }\n" });
  const { stderr, exitCode } = await cli(project, "run", "p.yml");
  expect(stderr).toContain('warning p.yml:1: "owner" has no effect here.');
  expect(stderr).toContain('NODE_FAILED in node "a": p.yml:3: No');
  expect(exitCode).toBe(1);
});

test("check names the line of a misspelt column", async () => {
  const project = makeProject({
    "shops.csv": "zip,sales\n01234,5\n",
    "p.yaml": `a: { type: file.csv, path: shops.csv }
b:
  type: data.sort
  by:
    - field: zip
    - field: slaes
edges: [a -> b]`,
  });
  const { stdout, exitCode } = await cli(project, "check", "p.yaml");
  expect(stdout).toMatch(/p\.yaml:6, node "b".*slaes.*"sales"/);
  expect(exitCode).toBe(2);
});
