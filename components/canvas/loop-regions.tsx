import { Repeat } from "lucide-react";
import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Flow } from "../../lib/flow/flow.ts";
import { type Loop, loopsOf } from "../edits/loops.ts";
import { CARD } from "../edits/placement.ts";
import { useDraft, useFlow, useWorkbench } from "../state/hooks.ts";
import type { Workbench } from "../state/workbench-store.ts";
import { FlowLayer } from "./flow-layer.tsx";

/** Room for the run status above a card, and a subflow's link below it. */
const CARD_MARGIN = { top: 20, bottom: 14 };
/** What each level of nesting adds. The top holds the loop's name. */
const PADDING = { top: 26, side: 16, bottom: 12 };

export function LoopRegions() {
  // What a version has lost is drawn with it, but is in none of its loops.
  const nodes = useDraft(({ version, history }) => (version?.flow ?? history.present).nodes);
  const edges = useDraft(({ version, history }) => (version?.flow ?? history.present).edges);
  const loops = useMemo(() => loopsOf({ nodes, edges }), [nodes, edges]);
  return (
    <FlowLayer>
      {loops.map((loop) => (
        <LoopRegion key={loop.startId} loop={loop} />
      ))}
    </FlowLayer>
  );
}

function LoopRegion({ loop }: { loop: Loop }) {
  const layout = useFlow((flow) => flow.layout);
  const box = useWorkbench(useShallow((workbench) => boxAround(loop, layout, workbench)));
  return (
    <div
      data-loop={loop.startId}
      style={box}
      className="absolute -z-1 rounded-2xl border border-accent/30 border-dashed bg-accent/4"
    >
      <p className="flex items-center gap-1.5 px-3 pt-1.5 font-mono text-2xs text-accent">
        <Repeat className="size-3" />
        {loop.startId}
      </p>
    </div>
  );
}

function boxAround(
  { nodeIds, innerDepth }: Loop,
  layout: Flow["layout"],
  { sizes, dragOffsets }: Workbench,
) {
  const cards = [...nodeIds].flatMap((id) => {
    const position = layout[id];
    if (!position) return [];
    const [across, down] = dragOffsets.get(id) ?? [0, 0];
    return { x: position[0] + across, y: position[1] + down, ...(sizes.get(id) ?? CARD) };
  });
  const levels = innerDepth + 1;
  const left = Math.min(...cards.map(({ x }) => x)) - levels * PADDING.side;
  const right = Math.max(...cards.map(({ x, width }) => x + width)) + levels * PADDING.side;
  const top = Math.min(...cards.map(({ y }) => y)) - CARD_MARGIN.top - levels * PADDING.top;
  const lowest = Math.max(...cards.map(({ y, height }) => y + height));
  const bottom = lowest + CARD_MARGIN.bottom + levels * PADDING.bottom;
  return { left, top, width: right - left, height: bottom - top };
}
