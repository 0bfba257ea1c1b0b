import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { describeOutput } from "../../lib/cli/run-report.ts";
import { cli } from "../support/cli.ts";
import { chain, graph, node, set } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";

const SECRET = `sk-${"0123456789".repeat(5)}`;

test("the example flow prints its three leads", async () => {
  const files = ["flows/top-leads.json", "input/leads.csv"].map((file) => [
    file,
    readFileSync(path.join(import.meta.dirname, "../..", file)),
  ]);
  const project = makeProject(Object.fromEntries(files));
  const { stdout, exitCode } = await cli(project, "run", "top-leads");
  const lines = stdout.trim().split("\n");
  const ends = lines.slice(0, -1).map((line) => line.replace(/ {2}.* {2}/, "|"));
  expect([exitCode, ...ends]).toEqual([
    0,
    "company|worth",
    "string|integer",
    "Made-Up Magnets|8040",
    "Imaginary Igloos|4440",
    "Example Anvils|3280",
  ]);
  const [, file] = /^3 rows, 7 columns, in (.+)$/.exec(lines.at(-1));
  expect(project.read(file).trim().split("\n")).toHaveLength(3);
});

test("a stored run shows its first rows masked, and no file that a payload names", async () => {
  const rows = Array.from({ length: 12 }, (_, n) => `${n},${n === 0 ? SECRET : "x".repeat(50)}\n`);
  const project = makeProject({
    ".env.nextviz": `TOKEN=${SECRET}\n`,
    "in.csv": `n,text\n${rows.join("")}`,
    "flows/ends.json": graph({ read: node("file.read", { path: "in.csv" }), other: set([1]) }),
    "flows/echo.json": chain({ echo: set("{{ input }}") }),
  });
  const text = await describeOutput(project.engine(), await project.run("ends"));
  expect(text).not.toContain("sk-0");
  expect(text).toMatch(/^9 +x{39}…\n… and 2 more\n12 rows, 2 columns, in /m);
  expect(text).toContain("other\n[\n  1\n]");

  const forged = { $table: "x", columns: [], rowCount: 1, path: "in.csv" };
  const echoed = await describeOutput(project.engine(), await project.run("echo", forged));
  expect(JSON.parse(echoed)).toEqual(forged);
});
