import { suggest } from "../../data/near-miss.ts";
import type { Finding } from "../../flow/problem.ts";
import { sortGraph } from "../../flow/sort-graph.ts";
import { ERROR_PORT, INPUT_PORT, isToolsPort, OUTPUT_PORT } from "../../node/ports.ts";
import {
  agentAround,
  encloses,
  type IncomingEdge,
  newRegion,
  type PlannedNode,
  type Region,
} from "./plan.ts";

/**
 * Sorts nodes into regions: the flow, and in it the body of each loop. A body is all that follows
 * its `loopStart` and does not follow its `loopEnd`. To the region around it, a loop is one node.
 * An agent's tools, and all that follows them, are its body in the same way.
 * `nodes` has parents before children. Yields the first thing that is wrong, if any.
 */
export function* findLoops(nodes: readonly PlannedNode[], root: Region): Generator<Finding> {
  const regions = [root];
  const finding =
    pairLoops(nodes) ?? placeNodes(nodes, root, regions) ?? linkRegions(nodes, regions);
  if (finding) yield finding;
}

function pairLoops(nodes: readonly PlannedNode[]): Finding | undefined {
  const ofType = (type: string) => nodes.filter(({ node }) => node.type === type);
  const starts = new Set(ofType("loopStart").map(({ node }) => node.id));
  const closed = new Set<string>();
  for (const { node } of ofType("loopEnd")) {
    const loop = String(node.data.loop);
    const place = { nodeId: node.id, setting: "loop" };
    if (!starts.has(loop))
      return { ...place, message: `There is no loopStart "${loop}".${suggest(loop, starts)}` };
    if (closed.has(loop))
      return { ...place, message: `The loop "${loop}" has another loopEnd. Keep one.` };
    closed.add(loop);
  }
  const nodeId = [...starts].find((id) => !closed.has(id));
  if (nodeId === undefined) return undefined;
  return { nodeId, message: `This loop has no end. Add a loopEnd whose "loop" is "${nodeId}".` };
}

function placeNodes(
  nodes: readonly PlannedNode[],
  root: Region,
  regions: Region[],
): Finding | undefined {
  for (const planned of nodes) {
    const { node, incoming } = planned;
    for (const { parent, port } of incoming) {
      if (parent.body || !isToolsPort(parent.node, port)) continue;
      parent.body = newRegion(parent);
      regions.push(parent.body);
    }
    const miswired = findMiswiredTool(planned);
    if (miswired) return miswired;

    let region = incoming.map(regionOf).reduce((a, b) => (b.depth > a.depth ? b : a), root);
    const stray = incoming.find((edge) => !encloses(regionOf(edge), region));
    if (stray) return sideways(stray, planned);

    if (node.type === "loopEnd") {
      const { start } = region;
      const outside = incoming.find((edge) => regionOf(edge).start?.node.id !== node.data.loop);
      if (!start || outside) return misplacedEnd(planned, outside);
      // The loop's step gathers the passes, and the loopEnd hands the list on.
      region.exits = incoming;
      planned.incoming = [{ parent: start, port: OUTPUT_PORT, targetPort: INPUT_PORT }];
      region = start.region;
    }
    planned.region = region;
    planned.slot = region.nodes.push(planned) - 1;
    if (node.type === "loopStart") {
      planned.body = newRegion(planned);
      regions.push(planned.body);
    }
  }
  return undefined;
}

/** A tool runs only when it is called, so nothing else may feed it or wait for it. */
function findMiswiredTool({ node, incoming }: PlannedNode): Finding | undefined {
  const inside = incoming.find((edge) => agentAround(regionOf(edge)));
  if (!inside) return undefined;
  const nodeId = node.id;

  const offer = incoming.find(({ parent, port }) => isToolsPort(parent.node, port));
  if (offer && (incoming.length > 1 || offer.targetPort !== INPUT_PORT)) {
    const message =
      `This is a tool of "${offer.parent.node.id}", so its one input is what the model gives. ` +
      "Keep only that edge, to its main input, and read other nodes as nodes.<id>.";
    return { nodeId, message };
  }
  const agents = incoming.map((edge) => agentAround(regionOf(edge)));
  const leavesLoop = node.type === "loopEnd" && regionOf(inside).start?.node.type === "agent";
  if (!leavesLoop && new Set(agents).size === 1) return undefined;
  const [source, agent] = [inside.parent.node.id, agentAround(regionOf(inside))?.node.id];
  const message =
    `The edge from "${source}" to "${nodeId}" joins a tool of "${agent}" to the rest of the flow. ` +
    "A tool's result goes only to the model. Remove the edge.";
  return { nodeId, message };
}

/** A loop also waits for the nodes outside it that its body has edges from. */
function linkRegions(nodes: readonly PlannedNode[], regions: Region[]): Finding | undefined {
  for (const region of regions) region.parentCounts = region.nodes.map(() => 0);
  for (const planned of nodes) {
    for (const { parent } of planned.incoming) {
      const waiter = standInFor(planned, parent.region);
      if (waiter !== parent) waitFor(parent, waiter);
    }
  }
  holdUntilInputIsChecked(nodes);
  for (const region of regions) {
    region.roots = region.nodes.filter(({ slot }) => region.parentCounts[slot] === 0);
  }
  return regions.length > 1 ? findLeak(nodes) : undefined;
}

/** A node with no parent starts with the payload, which a trigger with a schema may yet refuse. */
function holdUntilInputIsChecked(nodes: readonly PlannedNode[]): void {
  const loose = nodes.filter(
    ({ incoming, definition }) => incoming.length === 0 && !definition.trigger,
  );
  const mayRefuse = ({ node, definition }: PlannedNode) =>
    node.type === "onMcp" || (definition.trigger && node.data.schema !== undefined);
  for (const trigger of nodes.filter(mayRefuse)) {
    for (const waiter of loose) waitFor(trigger, waiter);
  }
}

function waitFor(parent: PlannedNode, waiter: PlannedNode): void {
  parent.unblocks.push(waiter);
  const { parentCounts } = waiter.region;
  parentCounts[waiter.slot] = (parentCounts[waiter.slot] ?? 0) + 1;
}

/** A node that follows both a loop's body and its end would have the loop wait for itself. */
function findLeak(nodes: readonly PlannedNode[]): Finding | undefined {
  const links = nodes.flatMap(({ node, unblocks }) =>
    unblocks.map((next) => ({ source: node.id, target: next.node.id })),
  );
  const cycle = new Set(
    sortGraph(
      nodes.map(({ node }) => node.id),
      links,
    ).cycle,
  );
  for (const planned of nodes) {
    const { incoming, region } = planned;
    const follows = incoming.some(({ parent }) => {
      const waiter = standInFor(planned, parent.region);
      return (
        waiter !== planned &&
        waiter !== parent &&
        cycle.has(parent.node.id) &&
        cycle.has(waiter.node.id)
      );
    });
    const leaving = follows && incoming.find((edge) => regionOf(edge) === region);
    if (leaving) return sideways(leaving, planned);
  }
  return undefined;
}

/** The region that an edge leads into. A loop's failure leaves it. */
function regionOf({ parent, port }: IncomingEdge): Region {
  const leadsIn =
    parent.node.type === "agent" ? isToolsPort(parent.node, port) : port !== ERROR_PORT;
  return parent.body && leadsIn ? parent.body : parent.region;
}

/** The node itself, or the loop of that region that it is in. */
function standInFor(planned: PlannedNode, region: Region): PlannedNode {
  const { start } = planned.region;
  return planned.region === region || !start ? planned : standInFor(start, region);
}

function sideways(edge: IncomingEdge, { node }: PlannedNode): Finding {
  const [source, loop] = [edge.parent.node.id, regionOf(edge).start?.node.id];
  const message =
    `The edge from "${source}" to "${node.id}" leaves the loop "${loop}" sideways. ` +
    "Lead it through the loop's loopEnd.";
  return { nodeId: source, message };
}

function misplacedEnd(end: PlannedNode, edge: IncomingEdge | undefined): Finding {
  const { id: nodeId, data } = end.node;
  if (!edge) return { nodeId, message: `No edge leads here from the loop "${data.loop}".` };
  const inner = regionOf(edge).start;
  for (let around = inner?.region.start; around; around = around.region.start) {
    if (around.node.id === data.loop) return sideways(edge, end);
  }
  return {
    nodeId,
    message: `The edge from "${edge.parent.node.id}" comes from outside the loop "${data.loop}".`,
  };
}
