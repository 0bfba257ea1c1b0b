import { expect, test } from "vitest";
import { RunReader } from "../../lib/runtime/read-run.ts";

const started = { type: "run.started", flowId: "f", at: 0, payload: {} };
const said = (text) => ({ type: "stream", nodeId: "ask", kind: "text", text, at: 1 });
const textsOf = (streams) => streams.flatMap(({ pieces }) => pieces.map(({ text }) => text));

test("the run reader adds each batch to its streams, and leaves what it gave before", () => {
  const reader = new RunReader("run");
  const events = [started];
  function after(...batch) {
    events.push(...batch);
    reader.read(events);
    return reader.streams.list();
  }

  const first = after(said("Hel"));
  const second = after(said("lo"));
  expect([textsOf(first), textsOf(second)]).toEqual([["Hel"], ["Hello"]]);
  expect(after({ type: "run.paused", at: 2 })).toBe(second);
});
