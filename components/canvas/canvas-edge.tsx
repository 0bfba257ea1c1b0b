import { Plus } from "lucide-react";
import { type MouseEvent, memo, useState } from "react";
import { BaseEdge, type EdgeProps, getBezierPath } from "reactflow";
import type { FlowEdge } from "../../lib/flow/flow.ts";
import { pickNodeFor } from "../commands/add-node.ts";
import { useIsReadOnly, useSession } from "../state/hooks.ts";
import { useDragOffset } from "./dragged.tsx";
import { FlowLayer } from "./flow-layer.tsx";

/** A wire that offers to take a node in its middle, while it is pointed at or selected. */
export const CanvasEdge = memo(function CanvasEdge(props: EdgeProps<FlowEdge>) {
  const { data: edge, selected, label } = props;
  const [isPointedAt, setPointedAt] = useState(false);
  const ofSource = useDragOffset(props.source);
  const ofTarget = useDragOffset(props.target);
  const [path, x, y] = getBezierPath({
    ...props,
    sourceX: props.sourceX + ofSource[0],
    sourceY: props.sourceY + ofSource[1],
    targetX: props.targetX + ofTarget[0],
    targetY: props.targetY + ofTarget[1],
  });
  return (
    // React counts the button as inside this group, although it is drawn in another layer.
    <g onPointerEnter={() => setPointedAt(true)} onPointerLeave={() => setPointedAt(false)}>
      <BaseEdge path={path} />
      {label && (
        <g transform={`translate(${x} ${y})`}>
          <g className="wire-sign">
            <circle r={8} />
            <text>{label}</text>
          </g>
        </g>
      )}
      {edge && (isPointedAt || selected) && <InsertButton edge={edge} x={x} y={y} />}
    </g>
  );
});

function InsertButton({ edge, x, y }: { edge: FlowEdge; x: number; y: number }) {
  const session = useSession();
  if (useIsReadOnly()) return null;

  function onClick({ currentTarget }: MouseEvent) {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    pickNodeFor(session, { kind: "on-edge", edge }, { x: left, y: bottom + 6 });
  }

  return (
    <FlowLayer>
      <button
        type="button"
        aria-label={`Insert a node between ${edge.source} and ${edge.target}`}
        title="Insert a node (N)"
        onClick={onClick}
        style={{ left: x, top: y }}
        className="nopan pointer-events-auto absolute grid size-6 -translate-1/2 place-items-center rounded-full border border-line-strong bg-raised text-muted transition-colors hover:border-accent hover:text-ink"
      >
        <Plus />
      </button>
    </FlowLayer>
  );
}
