import { Unplug } from "lucide-react";
import { memo, useEffect, useRef } from "react";
import {
  Handle,
  type HandleType,
  type NodeProps,
  Position,
  useStore,
  useUpdateNodeInternals,
} from "reactflow";
import { useShallow } from "zustand/react/shallow";
import { INPUT_PORT, OUTPUT_PORT } from "../../lib/node/ports.ts";
import type { NodeStatus } from "../../lib/runtime/events.ts";
import type { NodePorts, Port } from "../edits/node-ports.ts";
import { CARD } from "../edits/placement.ts";
import { GapMark } from "../gaps/gap-mark.tsx";
import { useRuns } from "../state/hooks.ts";
import { nodeRunOf } from "../state/run-store.ts";
import { ChangeMark } from "../versions/change-mark.tsx";
import { Dragged } from "./dragged.tsx";
import { NodeCard, type NodeCardProps } from "./node-card.tsx";
import { SubflowLink } from "./subflow-link.tsx";

export type CanvasNodeData = Omit<NodeCardProps, "run"> & NodePorts;

// React Flow puts a handle's id into a CSS selector, and a port's name may be any text.
export const handleOfPort = encodeURIComponent;
export const portOfHandle = decodeURIComponent;

const BORDERS: Partial<Record<NodeStatus, string>> = {
  running: "[--frame:var(--color-accent)]/70",
  succeeded: "[--frame:var(--color-good)]/45",
  failed: "[--frame:var(--color-bad)]/70",
  waiting: "[--frame:var(--color-warn)]/45",
  paused: "[--frame:var(--color-warn)]/45",
  pending_approval: "[--frame:var(--color-warn)]/70",
  skipped: "[--frame:var(--color-line-strong)] border-dashed",
};

/** Joins a card to React Flow: it draws the frame and the handles, and the card draws the rest. */
export const CanvasNode = memo(function CanvasNode({
  id,
  data,
  selected,
  xPos,
  yPos,
}: NodeProps<CanvasNodeData>) {
  const { inputs, outputs, ...card } = data;
  const run = useRuns(
    useShallow((runs) => {
      const nodeRun = nodeRunOf(runs.run, id);
      if (!nodeRun) return undefined;
      const { status, pass, call, durationMs, gasUsed } = nodeRun;
      return { status, pass, call, durationMs, gasUsed };
    }),
  );
  useRemeasure(id, JSON.stringify([inputs, outputs]));

  const mainInput = inputs.find(({ name, stray }) => name === INPUT_PORT && !stray);
  const mainOutput = outputs.find(({ name, stray }) => name === OUTPUT_PORT && !stray);
  const labelledInputs = inputs.filter((port) => port !== mainInput);
  const labelledOutputs = outputs.filter((port) => port !== mainOutput);
  const border = selected
    ? "[--frame:var(--color-accent)] ring-3 ring-accent/25"
    : ((run && BORDERS[run.status]) ??
      `[--frame:var(--color-line-strong)] ${card.setupStep ? "border-dashed" : ""}`);

  return (
    <Dragged canvasId={id}>
      <div
        data-status={run?.status}
        data-change={card.change}
        style={{ width: CARD.width }}
        className={`card-frame rounded-[10px] border shadow-lg shadow-shadow transition-colors ${card.setupStep ? "bg-panel" : "bg-raised"} ${border}`}
      >
        <div className="relative">
          <NodeCard {...card} run={run} />
          {mainInput && <PortHandle type="target" port={mainInput} />}
          {mainOutput && <PortHandle type="source" port={mainOutput} />}
        </div>
        {labelledInputs.length + labelledOutputs.length > 0 && (
          <div className="flex border-t py-1">
            <LabelledPorts type="target" ports={labelledInputs} />
            <LabelledPorts type="source" ports={labelledOutputs} />
          </div>
        )}
        {card.change && <ChangeMark change={card.change} />}
        <GapMark node={card.node} />
        {card.setupStep && <SetupStep step={card.setupStep} />}
        {card.node.type === "subflow" && <SubflowLink node={card.node} x={xPos} y={yPos} />}
      </div>
    </Dragged>
  );
});

function SetupStep({ step }: { step: string }) {
  return (
    <p className="wrap-anywhere flex gap-1.5 border-t px-2.5 py-1.5 text-2xs text-muted">
      <Unplug className="mt-0.5 size-3 text-warn" />
      {step}
    </p>
  );
}

function LabelledPorts({ type, ports }: { type: HandleType; ports: Port[] }) {
  return (
    <ul className={`min-w-0 flex-auto ${type === "source" ? "text-right" : ""}`}>
      {ports.map((port) => (
        <li key={port.name} className="relative px-3 py-px">
          <p className={`truncate text-xs ${port.stray ? "text-bad line-through" : "text-muted"}`}>
            {port.name}
          </p>
          <PortHandle type={type} port={port} />
        </li>
      ))}
    </ul>
  );
}

function PortHandle({ type, port }: { type: HandleType; port: Port }) {
  const isConnectable = useStore((canvas) => canvas.nodesConnectable) && !port.stray;
  return (
    <Handle
      id={handleOfPort(port.name)}
      type={type}
      position={type === "source" ? Position.Right : Position.Left}
      isConnectable={isConnectable}
      isConnectableStart={isConnectable}
    />
  );
}

/** React Flow measures handles again when a node's size changes, but not when one is renamed. */
function useRemeasure(nodeId: string, ports: string): void {
  const remeasure = useUpdateNodeInternals();
  const measured = useRef(ports);
  useEffect(() => {
    if (measured.current !== ports) remeasure(nodeId);
    measured.current = ports;
  }, [nodeId, ports, remeasure]);
}
