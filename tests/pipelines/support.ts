import { expect } from "vitest";
import { flowFromArgument } from "../../lib/cli/flow-argument.ts";
import { formatProblem } from "../../lib/flow/problem.ts";
import { makeProject } from "../support/project.ts";

/** Loads a pipeline as the CLI does. Its problems are given less the project's folder. */
export async function load(content, files = {}, name = "p.rf.yaml") {
  const project = makeProject({ [name]: content, ...files });
  const loaded = await flowFromArgument(project.engine(), project.path(name));
  const problems = loaded.problems.map((each) => formatProblem({ ...each, file: name }));
  const dataOf = (id) => loaded.flow.nodes.find((node) => node.id === id).data;
  return { ...loaded, problems, dataOf };
}

export async function loadClean(content, files = {}) {
  const loaded = await load(content, files);
  expect(loaded.problems).toEqual([]);
  return loaded;
}

export function edgesOf({ flow }) {
  const end = (...parts) => parts.filter(Boolean).join(":");
  return flow.edges.map(
    (edge) => `${end(edge.source, edge.sourceHandle)}>${end(edge.target, edge.targetHandle)}`,
  );
}
