import { expect } from "vitest";
import { makeProject } from "../support/project.ts";

/** A project that takes flows as they come. Each has an engine to start, so tests share one. */
export function tableProject(files = {}, atEnd = undefined) {
  const project = makeProject(files, atEnd);
  let count = 0;
  function save(flow) {
    project.write(`flows/f${++count}.json`, flow);
    return `f${count}`;
  }
  const run = (flow, payload = undefined, options = undefined) =>
    project.run(save(flow), payload, options);
  return {
    ...project,
    save,
    run,
    writeAll(more) {
      for (const [file, content] of Object.entries(more)) project.write(file, content);
    },
    async output(flow, payload = undefined) {
      const { error, output } = await run(flow, payload);
      expect(error).toBeUndefined();
      return output;
    },
    error: async (flow, payload = undefined) => (await run(flow, payload)).error,
  };
}
