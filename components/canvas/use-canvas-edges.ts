import { useCallback, useMemo } from "react";
import type { Edge, EdgeChange } from "reactflow";
import type { FlowEdge } from "../../lib/flow/flow.ts";
import { ERROR_PORT, isToolsPort, OUTPUT_PORT } from "../../lib/node/ports.ts";
import { nameOf } from "../../lib/runtime/events.ts";
import { edgeKey, sourcePortOf, targetPortOf } from "../edits/edges.ts";
import { useDraft, useFlow, useRuns, useSession, useWorkbench } from "../state/hooks.ts";
import { nodeRunOf, type Runs } from "../state/run-store.ts";
import { CHANGE_LOOKS } from "../versions/change-mark.tsx";
import { applySelection } from "./apply-selection.ts";
import { handleOfPort } from "./canvas-node.tsx";

/** The flow's edges as React Flow takes them. */
export function useCanvasEdges() {
  const { workbench } = useSession();
  const flowEdges = useFlow((flow) => flow.edges);
  const nodes = useFlow((flow) => flow.nodes);
  const selected = useWorkbench((state) => state.edgeKeys);
  const run = useRuns((runs) => runs.run);
  const emitted = useRuns((runs) => runs.emitted);
  const changes = useDraft(({ version }) => version?.overlay?.edges);

  const edges = useMemo(() => {
    // A file may hold the same edge twice.
    const distinct = new Map(flowEdges.map((edge) => [edgeKey(edge), edge]));
    const byId = new Map(nodes.map((node) => [node.id, node]));
    return [...distinct].map(([id, edge]): Edge<FlowEdge> => {
      const isToTool = isToolsPort(byId.get(edge.source), sourcePortOf(edge));
      const isTaken = isToTool ? wasCalled(edge, run) : wasTaken(edge, { run, emitted });
      const change = changes?.get(id);
      return {
        id,
        type: "wire",
        data: edge,
        source: edge.source,
        sourceHandle: handleOfPort(sourcePortOf(edge)),
        target: edge.target,
        targetHandle: handleOfPort(targetPortOf(edge)),
        selected: selected.has(id),
        className: `${isToTool ? "to-tool" : ""} ${isTaken ? "taken" : ""} ${change ? `is-${change}` : ""}`,
        ...(change && {
          label: CHANGE_LOOKS[change].sign,
          ariaLabel: `Edge from ${edge.source} to ${edge.target}, ${change}`,
        }),
      };
    });
  }, [flowEdges, nodes, selected, run, emitted, changes]);

  const onEdgesChange = useCallback(
    (changes: EdgeChange[]) =>
      workbench.setState(({ edgeKeys }) => ({ edgeKeys: applySelection(edgeKeys, changes) })),
    [workbench],
  );

  return { edges, onEdgesChange };
}

function wasCalled({ target }: FlowEdge, run: Runs["run"]): boolean {
  return nodeRunOf(run, target)?.call !== undefined;
}

function wasTaken(edge: FlowEdge, { run, emitted }: Pick<Runs, "run" | "emitted">): boolean {
  const source = nodeRunOf(run, edge.source);
  // An edge to a node that was added after the run had no part in it.
  if (!source || !nodeRunOf(run, edge.target)) return false;
  const port = sourcePortOf(edge);
  if (source.status === "failed") return port === ERROR_PORT;
  if (source.status !== "succeeded") return false;
  return (
    port === (source.port ?? OUTPUT_PORT) ||
    emitted.some((sent) => sent.port === port && nameOf(sent) === edge.source)
  );
}
