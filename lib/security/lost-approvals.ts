import { reach } from "../data/reach.ts";
import { endsOf } from "../flow/diff/diff-edges.ts";
import { nodesById } from "../flow/diff/diff-flows.ts";
import type { Flow, FlowEdge, FlowNode } from "../flow/flow.ts";
import { isToolsPort, OUTPUT_PORT } from "../node/ports.ts";

export function asksApproval(node: FlowNode): boolean {
  return node.needsUserApproval === true && isLive(node);
}

export function isLive({ bypass, active }: FlowNode): boolean {
  return !bypass && active !== false;
}

/** What waited for a person, and no longer does. */
export function* lostApprovals(before: Flow | undefined, after: Flow): Generator<string> {
  const approvals = before?.nodes.filter(asksApproval) ?? [];
  if (!before || approvals.length === 0) return;
  const newer = nodesById(after);
  const [wasBehind, isBehind] = [nodesBehind(before), nodesBehind(after)];

  for (const { id, onError } of approvals) {
    const node = newer.get(id);
    if (!node) {
      yield `"${id}" is removed, and its approval with it.`;
    } else if (!asksApproval(node)) {
      yield `"${id}" no longer waits for approval.`;
    } else {
      const held = isBehind(id);
      const freed = [...wasBehind(id)].filter((each) => newer.has(each) && !held.has(each));
      const names = freed.map((each) => `"${each}"`).join(", ");
      if (names) yield `The approval of "${id}" no longer holds ${names}.`;
      if (node.onError === "route" && onError !== "route") {
        yield `A rejection of "${id}" no longer ends the run.`;
      }
    }
  }
}

/** What a model can newly call with nobody asked. */
export function newTools(before: Flow | undefined, after: Flow): string[] {
  const [older, newer] = [nodesById(before), nodesById(after)];
  const known = new Set(before?.edges.map(endsOf));
  const wasOffered = (edge: FlowEdge, tool: FlowNode) => {
    const earlier = older.get(tool.id);
    return known.has(endsOf(edge)) && earlier?.type === tool.type && isLive(earlier);
  };
  return after.edges.flatMap((edge) => {
    const [agent, tool] = [newer.get(edge.source), newer.get(edge.target)];
    if (!agent || !tool || !isToolsPort(agent, edge.sourceHandle ?? OUTPUT_PORT)) return [];
    if (!isLive(tool) || tool.needsUserApproval || wasOffered(edge, tool)) return [];
    return `The model of "${agent.id}" may call "${tool.id}" (${tool.type}) with no approval.`;
  });
}

function nodesBehind({ nodes, edges }: Flow): (id: string) => Set<string> {
  const children = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  for (const { source, target } of edges) children.get(source)?.push(target);
  return (id) => reach([id], (each) => children.get(each) ?? []);
}
