import type { LoadedFlow } from "../discovery/registry-interface.ts";
import type { Flow } from "../flow/flow.ts";
import { withId } from "../flow/flow-references.ts";
import { compare, writeFlow } from "../flow/write-flow.ts";
import type { Sides } from "./side.ts";

/** The two versions of one flow. `id` is the one that it had last. */
export interface FlowPair {
  id: string;
  before?: LoadedFlow;
  after?: LoadedFlow;
}

/** Every flow of either side, by id. A new one with the graph of one that is gone was renamed. */
export function pairFlows(sides: Sides): FlowPair[] {
  const gone = new Set([...sides.before.flows.values()]);
  const goneByGraph = new Map<string, LoadedFlow[]>();
  for (const loaded of gone) {
    if (sides.after.flows.has(loaded.id) || !loaded.flow) continue;
    const graph = graphOf(loaded.flow);
    const twins = goneByGraph.get(graph) ?? [];
    twins.push(loaded);
    goneByGraph.set(graph, twins);
  }

  const formerOf = ({ flow }: LoadedFlow) => flow && goneByGraph.get(graphOf(flow))?.shift();
  const pairs: FlowPair[] = [];
  for (const [id, after] of sides.after.flows) {
    const before = sides.before.flows.get(id) ?? formerOf(after);
    if (before) gone.delete(before);
    pairs.push({ id, before, after });
  }
  for (const before of gone) pairs.push({ id: before.id, before });
  return pairs.sort((a, b) => compare(a.id, b.id));
}

/** With no paths, since a rename in the editor may write a webhook's old one out. */
function graphOf(flow: Flow): string {
  const { id, nodes, edges } = withId(flow, "_");
  const pathless = nodes.map(({ data: { path: _, ...data }, ...node }) => ({ ...node, data }));
  return writeFlow({ id, nodes: pathless, edges, layout: {} });
}
