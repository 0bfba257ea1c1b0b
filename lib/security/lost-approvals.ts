import { endsOf } from "../flow/diff/diff-edges.ts";
import { nodesById } from "../flow/diff/diff-flows.ts";
import type { Flow, FlowEdge, FlowNode } from "../flow/flow.ts";
import { isToolsPort, OUTPUT_PORT } from "../node/ports.ts";
import { Paths } from "./paths.ts";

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
  const [was, is] = [new Paths(before), new Paths(after)];

  for (const { id, onError } of approvals) {
    const node = newer.get(id);
    if (!node) {
      yield `"${id}" is removed, and its approval with it.`;
    } else if (!asksApproval(node)) {
      yield `"${id}" no longer waits for approval.`;
    } else {
      const lost = (older: Set<string>, kept: Set<string>) =>
        [...older].filter((each) => newer.has(each) && !kept.has(each));
      const freed = new Set([
        ...lost(was.from([id]), is.from([id])),
        ...lost(was.heldBy(id), is.heldBy(id)),
      ]);
      const names = [...freed].map((each) => `"${each}"`).join(", ");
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
