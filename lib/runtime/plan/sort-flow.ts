import type { Flow } from "../../flow/flow.ts";
import type { Finding } from "../../flow/problem.ts";
import { sortGraph } from "../../flow/sort-graph.ts";
import { compare } from "../../flow/write-flow.ts";

/** By id, so that the order of nodes in the file never changes what a run does. */
export function sortFlow(flow: Flow) {
  const ids = new Set(flow.nodes.map(({ id }) => id).sort(compare));
  const edges = flow.edges
    .filter(({ source, target }) => ids.has(source) && ids.has(target))
    .sort((a, b) => compare(a.target, b.target));
  return { ids, ...sortGraph([...ids], edges) };
}

export function aboutCycle(cycle: readonly string[]): Finding {
  const message = `These nodes form a cycle: ${[...cycle, cycle[0]].join(" → ")}. Remove an edge.`;
  return { nodeId: cycle[0], message };
}
