import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "./support/fixtures.ts";

const BIN = path.join(import.meta.dirname, "../../bin/nextviz.js");

test("a waiting run says when it wakes, and is followed when it does", async ({
  page,
  editor,
  flows,
  server,
}) => {
  // The first wait ends by itself. The second lasts until the test has seen it.
  flows.write("nap", {
    nodes: [
      { id: "start", type: "onManual" },
      { id: "nap", type: "wait", data: { seconds: 6 } },
      { id: "night", type: "wait", data: { seconds: 3600 } },
    ],
    edges: [
      { source: "start", target: "nap" },
      { source: "nap", target: "night" },
    ],
  });
  await editor.open("nap");
  await editor.run({ slept: "well" });
  await expect(editor.node("night")).toContainText("Waiting");
  await expect(editor.runStatus).toHaveText("Waiting");
  await expect(page.getByText("It goes on by itself at")).toBeVisible();

  const runId = new URL(page.url()).searchParams.get("run");
  await promisify(execFile)(process.execPath, [BIN, "runs", "resume", runId, "--now"], {
    cwd: server.root,
  });
  await expect(editor.runOutput).toContainText("well");
});

test("a run is paused between two passes, and resumed", async ({ editor, flows }) => {
  // The first pass lasts until the test answers it.
  await using track = createServer().listen(0, "127.0.0.1");
  await once(track, "listening");
  const url = `http://127.0.0.1:${track.address().port}/`;
  flows.write("laps", {
    nodes: [
      { id: "laps", type: "loopStart", data: { iterations: 3 } },
      { id: "lap", type: "httpRequest", data: { url } },
      { id: "end", type: "loopEnd", data: { loop: "laps" } },
    ],
    edges: [
      { source: "laps", target: "lap" },
      { source: "lap", target: "end" },
    ],
  });
  await editor.open("laps");
  const asked = once(track, "request");
  await editor.run();
  const [, firstReply] = await asked;
  track.on("request", (_request, reply) => reply.end());
  try {
    await expect(editor.node("lap")).toContainText("Running");
    await editor.button("Pause").click();
    await expect(editor.button("Pausing…")).toBeDisabled();
  } finally {
    firstReply.end();
  }
  await expect(editor.runStatus).toHaveText("Paused");
  await expect(editor.node("lap")).toContainText("pass 0");
  await editor.button("Resume").click();
  await expect(editor.runStatus).toHaveText("Succeeded");
  await expect(editor.node("lap")).toContainText("pass 2");
});

test("a flow is limited, and its failed node is put right", async ({ editor, flows }) => {
  flows.write("mend", {
    nodes: [
      { id: "ticket", type: "global", data: { operation: "increment", key: "mend" } },
      { id: "step", type: "text", data: { content: "Ticket {{ input.typo }}" } },
    ],
    edges: [{ source: "ticket", target: "step" }],
  });
  await editor.open("mend");

  await test.step("its concurrency is set, and taken away", async () => {
    await editor.field("Concurrency").fill("2");
    await expect.poll(() => flows.read("mend").concurrency).toBe(2);
    await editor.field("Concurrency").clear();
    await expect.poll(() => flows.read("mend")).not.toHaveProperty("concurrency");
  });

  await test.step("the node is run again, without repeating the one before", async () => {
    await editor.run();
    await expect(editor.runStatus).toHaveText("Failed");
    await editor.node("step").click();
    await editor.field("Content").fill("Ticket {{ input }}");
    await editor.button("Run again from here").click();
    await expect(editor.runOutput).toContainText("Ticket 1");
  });
});
