import { existsSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { controlRun } from "../../lib/durable/control-run.ts";
import { carryOut } from "../../lib/engine.ts";
import { eventually } from "../support/cli.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { uniqueSleep } from "../support/processes.ts";
import { problemsOf } from "../support/project.ts";
import { tableProject } from "./support.ts";

const read = node("file.read", { path: "in.csv" });
const rows = node("data.rows");
const shell = (content, data = {}, options = {}) => node("shell", { content, ...data }, options);
const writes = { contract: { write: ["out/"] } };

const shared = tableProject({}, afterAll);

function projectOf(csv, files = {}) {
  shared.writeAll({ "in.csv": csv, ...files });
  const stdouts = async (nodes, payload?) =>
    (await shared.output(chain({ ...nodes, rows }), payload)).map(({ stdout }) => stdout);
  return { ...shared, stdouts };
}

test("each row fills the templates as data, and keeps its own columns", async () => {
  const project = projectOf("zip,name,stdout\n01234,it's $(id) {{ zip }},old\n99999,b *,old\n");
  const sh = shell('printf "%s|$ZIP|" {{ name }}; cat; touch out/{{ zip }}', {
    env: { static: { ZIP: "{{ input.zip + '!' }}" } },
    stdin: { source: "literal", literal: "{{ trigger.tag }}{{ zip }}" },
    artifacts: [{ path: "out/{{ zip }}" }],
  });
  const result = (zip, name) => {
    const stdout = `${name}|${zip}!|#${zip}`;
    return { zip, name, exit_code: 0, stdout, stderr: "", output: stdout };
  };
  expect(await project.output(chain({ read, sh, rows }, writes), { tag: "#" })).toEqual([
    result("01234", "it's $(id) {{ zip }}"),
    result("99999", "b *"),
  ]);

  const pick = node("data.select", { fields: ["zip"] });
  const whole = shell("printf %s ${1}; cat", { stdin: { source: "parent-index" } });
  expect(await project.stdouts({ read, pick, whole })).toEqual(
    ['{"zip":"01234"}', '{"zip":"99999"}'].map((json) => json + json),
  );

  const none = node("data.limit", { count: 0 });
  const empty = await project.output(chain({ read, none, sh: shell("exit 1") }));
  expect([empty.rowCount, empty.columns.map(({ name }) => name)]).toEqual([
    0,
    ["zip", "name", "exit_code", "stdout", "stderr", "output"],
  ]);
});

test("`runs` decides between once and once a row", async () => {
  const project = projectOf("n\n1\n2\n");
  const list = set([{ n: 1 }, { n: 2 }]);
  const once = await project.output(chain({ list, sh: shell("printf %s ${1}") }));
  expect(once.stdout).toBe('[{"n":1},{"n":2}]');
  const each = shell("printf %s {{ n }}", { runs: "per_row" });
  expect(await project.stdouts({ list, each })).toEqual(["1", "2"]);
  expect((await project.run(chain({ text: set("a"), each }))).error.code).toBe("INVALID_INPUT");

  const onTable = (content) => shell(content, { runs: "once", stdin: { source: "parents-all" } });
  const whole = await project.output(chain({ read, sh: onTable("cat; echo {{ rowCount }}") }));
  expect(whole.stdout).toBe('{"n":1}\n{"n":2}\n2\n');
  expect((await project.run(chain({ read, sh: onTable("sh") }))).error.code).toBe(
    "PERMISSION_DENIED",
  );
});

test("rows run side by side up to `concurrency`, and come out in order", async () => {
  const project = projectOf("n\n1\n2\n3\n4\n");
  // The first row can end only once the last has begun.
  const wait = "touch out/{{ n }}; until [ {{ n }} != 1 -o -e out/4 ]; do sleep 0.02; done";
  const sh = shell(`${wait}; printf %s {{ n }}`, { concurrency: 2 });
  const run = await project.run(chain({ read, sh, rows }, writes));
  expect(run.output.map(({ stdout }) => stdout)).toEqual(["1", "2", "3", "4"]);
  expect(run.nodes.sh.gasUsed).toBeGreaterThanOrEqual(4 * 26);

  let running = 0;
  const counts = (await project.engine().history.lines(run.runId))
    .map((line) => JSON.parse(line))
    .filter(({ act }) => act === "shell")
    .map(({ type }) => (type === "intent" ? ++running : --running));
  expect(Math.max(...counts)).toBe(2);
});

test("a row that fails is named, unless its exit code is handled", async () => {
  const project = projectOf("code\n0\n3\n0\n");
  const content = "echo no >&2; exit {{ code }}";
  const failed = await project.run(chain({ read, sh: shell(content, { concurrency: 1 }) }));
  expect(failed.error).toEqual({
    code: "NODE_FAILED",
    nodeId: "sh",
    message: "Row 2 of 3: The command exited with code 3: no",
  });
  expect(failed.audit.filter(({ act }) => act === "shell")).toHaveLength(2);

  const lenient = shell(content, { shouldAbort: false });
  const all = await project.output(chain({ read, lenient, rows }));
  expect(all.map(({ exit_code }) => exit_code)).toEqual([0, 3, 0]);

  const branch = (sh) =>
    graph({ read, sh, test: node("ifElse"), yes: set("all"), no: set("some") }, [
      "read -> sh",
      "sh -> test",
      "test.true -> yes",
      "test.false -> no",
    ]);
  expect(await project.output(branch(shell(content)))).toBe("some");
  expect(await project.output(branch(shell("true")))).toBe("all");

  const unsafe = await project.run(chain({ read, sh: shell("sudo echo {{ code }}") }));
  expect(unsafe.error.message).toMatch(/^Row \d of 3: Safe mode does not allow/);
});

test("too little gas runs no row, and a timeout or a cancel ends every command", async () => {
  const project = projectOf("n\n1\n2\n3\n");
  const contract = { write: ["out/"], gas: 70 };
  const poor = await project.run(chain({ read, sh: shell("touch out/ran") }, { contract }));
  expect(poor.error).toMatchObject({ code: "OUT_OF_GAS", nodeId: "sh" });
  expect(existsSync(project.path("out/ran"))).toBe(false);

  const sleep = uniqueSleep();
  // Kept, so that reading the file is no part of the timed step.
  const kept = node("file.read", { path: "in.csv", keepTable: true });
  const slow = await project.run(chain({ kept, sh: shell(sleep.command, {}, { timeoutMs: 500 }) }));
  expect(slow.error).toMatchObject({ code: "TIMEOUT", message: expect.stringMatching(/0 of 3/) });
  await eventually(() => expect(sleep.count()).toBe(0));

  const stop = new AbortController();
  const running = project.run(
    chain({ read, sh: shell(sleep.command) }),
    {},
    { signal: stop.signal },
  );
  await eventually(() => expect(sleep.count()).toBe(3));
  stop.abort();
  expect((await running).status).toBe("cancelled");
  await eventually(() => expect(sleep.count()).toBe(0));
});

test("an approver sees the templates and the rows, and edits for all rows", async () => {
  const project = projectOf("name\nAda\n$(id)\n");
  const asks = { needsUserApproval: true };
  const approve = async ({ runId }, settings) => {
    const order = { action: "approve", by: "tester", settings };
    return carryOut(project.engine(), await controlRun(project.engine(), runId, order));
  };
  const waiting = await project.run(chain({ read, sh: shell("echo {{ name }}", {}, asks), rows }));
  expect(waiting.nodes.sh).toMatchObject({
    settings: { content: "echo {{ name }}", runs: "per_row" },
    input: { rowCount: 2, firstRows: [{ name: "Ada" }, { name: "$(id)" }] },
  });
  await expect(approve(waiting, { runs: "once" })).rejects.toThrow('The edit of "runs"');
  const { output } = await approve(waiting, { content: "echo hi {{ name }}" });
  expect(output.map(({ stdout }) => stdout)).toEqual(["hi Ada\n", "hi $(id)\n"]);

  const generated = (data) => shell("{{ name }}", { runGenerated: true, ...data }, asks);
  const refused = await approve(await project.run(chain({ read, sh: generated({}) })), {});
  expect(refused.error.code).toBe("PERMISSION_DENIED");
  expect(refused.audit.filter(({ act }) => act === "shell")).toEqual([]);
  expect(await problemsOf(chain({ sh: generated({ runs: "per_row" }) }))).toEqual([
    expect.stringContaining("Use a loop."),
  ]);
});

test("a project's own node runs once a row, with a key for each", async () => {
  const project = projectOf("n,Key\n1,a\n2,b\n", {
    "nodes/stamp.ts": `import { defineNode, rowSettings, z } from "nextviz";
      export default defineNode({
        type: "stamp", category: "processing", description: "Stamps.",
        perRow: { text: "string", key: "string" },
        settings: z.object({ text: z.string(), ...rowSettings }),
        execute: ({ text }, _row, ctx) => ({ text, key: ctx.idempotencyKey }),
      });`,
  });
  const stamp = node("stamp", { text: "row {{ n }}" });
  const [first, second] = await project.output(chain({ read, stamp, rows }));
  expect([first, second]).toMatchObject([
    { Key: "a", text: "row 1" },
    { Key: "b", text: "row 2" },
  ]);
  expect(first.key).not.toBe(second.key);
});
