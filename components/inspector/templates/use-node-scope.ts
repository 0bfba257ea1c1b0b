import { createContext, use, useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { parseJson } from "../../../lib/data/parse-json.ts";
import type { FlowNode } from "../../../lib/flow/flow.ts";
import { samplePayload } from "../../runs/sample-payload.ts";
import { usePins } from "../../runs/use-pins.ts";
import { useFlow, useIsReadOnly, useProject, useRuns, useWorkbench } from "../../state/hooks.ts";
import { findScope } from "./find-scope.ts";
import type { NodeScope } from "./node-scope.ts";
import type { Sample } from "./sample.ts";

export const NodeScopeContext = createContext<NodeScope | undefined>(undefined);

/** What the inspected node can read. A form that belongs to no flow has no scope. */
export function useNodeScope(): NodeScope | undefined {
  return use(NodeScopeContext);
}

/** Follows the flow, the run that is shown and the payload box, but not the node's own settings. */
export function useScopeOf({ id, type, data }: FlowNode): NodeScope {
  const others = useFlow(useShallow((flow) => flow.nodes.filter((node) => node.id !== id)));
  const edges = useFlow((flow) => flow.edges);
  const nodeTypes = useProject((project) => project.nodeTypes);
  const triggerData = nodeTypes.get(type)?.trigger ? data : undefined;
  const run = useRuns((runs) => runs.run);
  const pinned = usePins();
  const isPast = useIsReadOnly();
  const payloads = useWorkbench((state) => state.payloads);
  const outputs = useWorkbench(({ tables }) => tables?.outputs);
  const typed = useMemo(
    () => new Map([...payloads].map(([triggerId, text]) => [triggerId, readPayload(text)])),
    [payloads],
  );

  return useMemo(() => {
    const payloadOf = (trigger: FlowNode | undefined) =>
      typed.get(trigger?.id) ?? { value: samplePayload(trigger), isGuess: false };
    const nodes = [...others, { id, type, data: triggerData ?? {} }];
    const pins = isPast ? undefined : new Map(pinned.map((pin) => [pin.nodeId, pin.output]));
    const columns = new Map(outputs?.map((each) => [each.nodeId, each.columns]));
    return findScope(id, { flow: { nodes, edges }, nodeTypes, run, pins, columns, payloadOf });
  }, [id, type, triggerData, others, edges, nodeTypes, run, pinned, isPast, typed, outputs]);
}

function readPayload(text: string): Sample | undefined {
  try {
    return { value: parseJson(text.trim() || "{}"), isGuess: false };
  } catch {
    // The payload box says what is wrong with it.
    return undefined;
  }
}
