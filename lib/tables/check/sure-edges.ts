import type { IncomingEdge, PlannedNode } from "../../runtime/plan/plan.ts";

/** The edges that every run takes, unless it fails first. `nodes` has parents before children. */
export function sureEdges(nodes: readonly PlannedNode[]): Set<IncomingEdge> {
  const hasOneTrigger = nodes.filter(({ definition }) => definition.trigger).length === 1;
  const running = new Set<PlannedNode>();
  const edges = new Set<IncomingEdge>();
  for (const planned of nodes) {
    const { node, definition, incoming } = planned;
    for (const edge of incoming) {
      const { ports } = edge.parent;
      const isOnlyWay = ports.length === 1 && edge.port === ports[0];
      if (isOnlyWay && running.has(edge.parent)) edges.add(edge);
    }
    const isRoot = definition.trigger ? hasOneTrigger : incoming.length === 0;
    const isReached = isRoot || incoming.some((edge) => edges.has(edge));
    if (isReached && node.active !== false) running.add(planned);
  }
  return edges;
}
