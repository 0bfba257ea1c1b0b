import { expect, test } from "vitest";
import { parseLines } from "../../lib/runtime/journal.ts";
import { MAX_STREAMED_LENGTH } from "../../lib/runtime/live-stream.ts";
import { chain, node } from "../support/flows.ts";
import { modelServer } from "../support/model-server.ts";
import { makeProject } from "../support/project.ts";
import { readStreams } from "../support/streams.ts";

async function journalOf(step, files = {}) {
  const project = makeProject({ "flows/main.json": chain({ a: step }), ...files });
  const run = await project.run("main");
  const lines = await project.engine().history.lines(run.runId);
  const events = parseLines(lines);
  return {
    run,
    events,
    streamed: events.filter(({ type }) => type === "stream"),
    stream: readStreams(events)[0],
  };
}

/** `ctx.spend` ends a batch, as time would. */
const streaming = (body) =>
  journalOf(node("talk"), {
    ".env.nextviz": "TOKEN=walnut-58213",
    "nodes/talk.ts": `import { defineNode } from "nextviz";
      export default defineNode({ type: "talk", category: "processing", description: "Talks.",
        execute(_settings, _input, ctx) {
          const batch = (piece) => { ctx.stream(piece); ctx.spend({ model: "m", tokens: 0, cost: 0 }); };
          ${body};
          return null;
        } });`,
  });

test("pieces are batched, and a long stream is cut", async () => {
  const { streamed, stream } = await streaming(
    'for (let n = 0; n < 30000; n++) ctx.stream("0123456789")',
  );
  expect(streamed).toHaveLength(1);
  expect(stream).toMatchObject({ isCut: true, isOver: true });
  expect(stream.pieces[0].text).toHaveLength(MAX_STREAMED_LENGTH);
});

test("a secret is masked though it comes letter by letter, between other pieces", async () => {
  const { stream } = await streaming(`for (const letter of "Use walnut-58213 now") {
    batch(letter);
    batch({ kind: "tool", tool: "say", callId: "1", text: letter });
  }`);
  const textOf = (kind) =>
    stream.pieces.flatMap((piece) => (piece.kind === kind ? piece.text : [])).join("");
  expect([textOf("text"), textOf("tool")]).toEqual(["Use [masked] now", "Use [masked] now"]);
});

test("a stream that breaks inside a secret does not show its start", async () => {
  const { stream } = await streaming('batch("Use walnut-582"); throw new Error("Gone.")');
  expect(stream.pieces).toEqual([{ kind: "text", text: "Use [masked]" }]);
});

test("a bad piece fails its node", async () => {
  expect((await streaming("ctx.stream(5)")).run.error.message).toMatch(/ctx.stream takes a text/);
});

test("a retry waits as it is asked to, and starts the text afresh", async () => {
  const server = await modelServer([
    { text: "First", finish: null },
    { status: 429, error: "Later", headers: { "retry-after": "1" } },
    { thinking: ["H", "m"], text: ["Sec", "ond"] },
  ]);
  const { events, stream } = await journalOf(
    node("llm", { ...server.settings, prompt: "Hi" }, { retry: { attempts: 3, delayMs: 1 } }),
  );
  expect(events.findLast(({ type }) => type === "node.retrying").delayMs).toBeGreaterThanOrEqual(
    1000,
  );
  expect(stream.pieces).toEqual([
    { kind: "thinking", text: "Hm" },
    { kind: "text", text: "Second" },
  ]);
});

test("a crash voids only the streams that were under way", () => {
  const said = (nodeId) => ({ type: "stream", nodeId, kind: "text", text: "x" });
  const events = [
    said("a"),
    { type: "node.succeeded", nodeId: "a" },
    said("b"),
    { type: "run.resumed", afterCrash: true },
  ];
  expect(readStreams(events).map(({ step }) => step.nodeId)).toEqual(["a"]);
});
