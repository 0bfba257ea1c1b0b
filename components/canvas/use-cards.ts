import { useMemo } from "react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { groupBy } from "../edits/group-by.ts";
import { portsOf } from "../edits/node-ports.ts";
import {
  useDraft,
  useFlow,
  useIsReadOnly,
  useProblems,
  useProject,
  useProjectFlows,
  useWorkbench,
} from "../state/hooks.ts";
import type { CanvasNodeData } from "./canvas-node.tsx";

const latest = new WeakMap<FlowNode, { card: CanvasNodeData; facts: string }>();

/** What each card shows. Kept apart from positions, so that a move redraws no card. */
export function useCards(): CanvasNodeData[] {
  const nodes = useFlow((flow) => flow.nodes);
  const edges = useFlow((flow) => flow.edges);
  const nodeTypes = useProject((project) => project.nodeTypes);
  const flows = useProjectFlows();
  const problems = useProblems();
  const isReadOnly = useIsReadOnly();
  // The steps are those of the flow as it is now, and not of a past version.
  const setupSteps = useWorkbench(({ setup }) => (isReadOnly ? undefined : setup.byNode));
  const changes = useDraft(({ version }) => version?.overlay?.nodes);

  return useMemo(() => {
    const incoming = groupBy(edges, ({ target }) => target);
    const outgoing = groupBy(edges, ({ source }) => source);
    const problemsByNode = groupBy(problems, ({ nodeId }) => nodeId);
    return nodes.map((node) => {
      const { id } = node;
      const nodeType = nodeTypes.get(node.type);
      return reusing({
        node,
        nodeType,
        problems: problemsByNode.get(id) ?? [],
        setupStep: setupSteps?.get(id),
        change: changes?.get(id),
        ...portsOf(node, nodeType, flows, incoming.get(id) ?? [], outgoing.get(id) ?? []),
      });
    });
  }, [nodes, edges, nodeTypes, flows, problems, setupSteps, changes]);
}

/** Every save brings new lists from the server. A card that they leave as it was is not drawn again. */
function reusing(card: CanvasNodeData): CanvasNodeData {
  const { node, nodeType, ...rest } = card;
  const facts = JSON.stringify(rest);
  const earlier = latest.get(node);
  if (earlier?.facts === facts && earlier.card.nodeType === nodeType) return earlier.card;
  latest.set(node, { card, facts });
  return card;
}
