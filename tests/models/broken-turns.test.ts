import { expect, test } from "vitest";
import { parseLines } from "../../lib/runtime/journal.ts";
import { eventually } from "../support/cli.ts";
import { chain, node } from "../support/flows.ts";
import { modelServer } from "../support/model-server.ts";
import { makeProject } from "../support/project.ts";
import { readStreams } from "../support/streams.ts";

/** Resolves once the model has written twelve bytes of an answer that it will never finish. */
async function midAnswer(type, options = {}) {
  const server = await modelServer([{ text: ["Twelve bytes", new Promise(() => {})] }, "Again."]);
  const step = node(type, { ...server.settings, prompt: "Hi" });
  const project = makeProject({ "flows/main.json": chain({ a: step }) });
  const running = project.run("main", {}, options);
  async function streamed() {
    const { history } = project.engine();
    const [{ runId }] = await history.list({ limit: 1 });
    return readStreams(parseLines((await history.unseal(runId)).lines))[0].pieces;
  }
  await eventually(async () => expect(await streamed()).toMatchObject([{ text: "Twelve bytes" }]));
  return { project, running, streamed };
}

test.each(["llm", "agent"])("a cancelled %s has its tokens on record, once", async (type) => {
  const controller = new AbortController();
  const { running } = await midAnswer(type, { signal: controller.signal });
  controller.abort();
  expect(await running).toMatchObject({ status: "cancelled", usage: { outputTokens: 3 } });
});

test("a turn that is lost with the engine is paid for, and its text is not shown twice", async () => {
  const { project, running, streamed } = await midAnswer("agent");
  process.kill((await project.engine().engine()).pid, "SIGKILL");
  const { output, usage } = await running;
  expect([output.response, usage.outputTokens]).toEqual(["Again.", 3 + 5]);
  expect(await streamed()).toEqual([{ kind: "text", text: "Again." }]);
});
