import { expect, onTestFinished, test, vi } from "vitest";
import { liveLine } from "../../lib/cli/progress/displays.ts";
import { progressLine } from "../../lib/cli/progress/show-progress.ts";
import { withProgress } from "../../lib/cli/progress/with-progress.ts";
import { eventually, startCli } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { makeProject } from "../support/project.ts";
import { remoteService, sendJson } from "../support/remote.ts";

const CLEAR = "\r\x1b[2K";

test("a long run tells how far it is on standard error, with secrets masked", async () => {
  const held = [];
  const service = await remoteService(({ url }, reply) =>
    url === "/1" ? held.push(() => sendJson(reply, 1)) : sendJson(reply, 0),
  );
  const project = makeProject({
    ".env.nextviz": "TOKEN=sk-live-0123456789abcdef\n",
    "nodes/ask.ts": `import { defineNode, z } from "nextviz";
      export default defineNode({
        type: "ask", category: "integration", description: "Asks.",
        needs: { http: ["${service.url}/*"], secrets: ["TOKEN"] },
        async execute(_settings, n, ctx) {
          ctx.noteProgress("Using " + ctx.secret("TOKEN"));
          return (await ctx.fetch("${service.url}/" + n)).json();
        },
      });`,
    "flows/main.json": chain({
      loop: node("loopStart", { items: [0, 1] }),
      ask: node("ask"),
      end: node("loopEnd", { loop: "loop" }),
    }),
  });
  const { output, ended } = startCli(project.root, ["run", "main", "--json"]);
  await eventually(() =>
    expect(output.stderr).toMatch(/^0:\d\d running loop \(1 of 2 passes done\), ask \(Using /m),
  );
  await eventually(() => held[0]());
  const { stdout, stderr } = await ended;
  expect(JSON.parse(stdout).output).toEqual([0, 1]);
  expect(stderr).not.toContain("sk-live");
  expect(stderr).not.toContain("\x1b");
});

test("a short run shows nothing, and a long one elsewhere is read from the store", async () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const stored = async () => ({
    nodes: { a: { status: "succeeded" }, b: { status: "running", pass: 3 } },
  });
  expect(await withProgress(stored, Promise.resolve("quick"))).toBe("quick");
  expect(write).not.toHaveBeenCalled();

  await withProgress(
    stored,
    eventually(() => expect(write).toHaveBeenCalled()),
  );
  expect(write.mock.calls).toEqual([[expect.stringMatching(/0:\d\d running b \(pass 3\)/)]]);
});

test("a line names a few nodes, and cannot move the cursor", () => {
  const nodes = [..."abcdef"].map((name) => ({ name, progress: name === "a" ? "x\n\x1b[A." : "" }));
  expect(progressLine(65_900, nodes)).toBe("1:05 running a (x \ufffd[A), b, c, d, and 2 more");
});

test("the live line fits the terminal, makes way for other text and leaves no trace", () => {
  const written = [];
  const write = (text) => written.push(text);
  const terminal = { columns: 6, write };
  const line = liveLine(terminal, [terminal]);
  line.show("0123456789");
  terminal.write("half a ");
  line.show("hidden");
  terminal.write("line\n");
  line.show("next");
  line.close();
  expect(written.join("")).toBe(`${CLEAR}01234${CLEAR}half a line\n${CLEAR}next${CLEAR}`);
  expect(terminal.write).toBe(write);
});
