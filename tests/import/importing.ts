import { expect } from "vitest";
import { importFile } from "../../lib/cli/commands/import.ts";
import { makeProject } from "../support/project.ts";

/** Imports a file, as the CLI does, into a new project that also holds `files`. */
export async function importing(content, files = {}, name = "main.json") {
  const project = makeProject({ [`from/${name}`]: content, ...files });
  const { json, text } = await importFile(project.engine(), project.path(`from/${name}`), {});
  const [main] = json.flows;
  const flow = (id = main.id) => JSON.parse(project.read(`flows/${id}.json`));
  return {
    project,
    report: json,
    text,
    flow,
    node: (id) => flow().nodes.find((node) => node.id === id),
    gaps: json.flows.flatMap(({ gaps }) =>
      gaps.map(({ nodeId, message }) => `${nodeId}: ${message}`),
    ),
    /** Sends each model's question to a stand-in. */
    useModel({ settings }) {
      const changed = flow();
      for (const node of changed.nodes.filter(({ type }) => type === "llm")) {
        node.data = { ...node.data, ...settings, provider: "openai", secret: undefined };
      }
      project.write(main.file, changed);
    },
    async output(payload = {}, options = {}) {
      const run = await project.run(main.id, payload, options);
      expect(run.error).toBeUndefined();
      return run.output;
    },
  };
}

/** `nodes` is `{ id: [type, data] }`, and an edge is `"a>b"` or `"a.handle>b.handle"`. */
export function graph(nodes, ...edges) {
  return {
    nodes: Object.entries(nodes).map(([id, [type, data = {}]]) => ({ id, type, data })),
    edges: edges.flatMap((chain) => {
      const ends = chain.split(">").map((end) => end.split("."));
      return ends.slice(1).map(([target, targetHandle], at) => {
        const [source, sourceHandle] = ends[at];
        return { source, sourceHandle: at === 0 ? sourceHandle : undefined, target, targetHandle };
      });
    }),
  };
}
