import { MousePointerClick } from "lucide-react";
import type { DragEvent, ReactNode } from "react";
import {
  Background,
  type OnError,
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
  useStore,
} from "reactflow";
import { useClipboardEvents } from "../clipboard/use-clipboard-events.ts";
import { CARD, GRID } from "../edits/placement.ts";
import { NODE_TYPE_MIME } from "../palette/node-drag.ts";
import { useSetupSync } from "../palette/use-setup-sync.ts";
import { useIsReadOnly, useSession } from "../state/hooks.ts";
import { useTablesSync } from "../tables/use-tables-sync.ts";
import { Placeholder } from "../ui/placeholder.tsx";
import { CanvasEdge } from "./canvas-edge.tsx";
import { CanvasNode } from "./canvas-node.tsx";
import { CanvasNote } from "./canvas-note.tsx";
import { ZOOM } from "./clear-view.ts";
import { DroppedWire } from "./dropped-wire.tsx";
import { LoopRegions } from "./loop-regions.tsx";
import { Minimap } from "./minimap.tsx";
import { NoteTools } from "./note-tools.tsx";
import { Notice } from "./notice.tsx";
import { useCanvasEdges } from "./use-canvas-edges.ts";
import { useCanvasNodes } from "./use-canvas-nodes.ts";
import { useNodeChanges } from "./use-node-changes.ts";
import { usePointerPosition } from "./use-pointer-position.ts";
import { useScrollAsPan } from "./use-scroll-as-pan.ts";
import { useWiring } from "./use-wiring.ts";
import { ViewRequests } from "./view-requests.ts";
import { WaitingNodes } from "./waiting-nodes.tsx";
import { ZoomControls } from "./zoom-controls.tsx";

const NODE_TYPES = { card: CanvasNode, note: CanvasNote };
const EDGE_TYPES = { wire: CanvasEdge };
const SNAP_GRID: [number, number] = [GRID, GRID];

const FALSE_ALARMS = new Set([
  // React's strict mode makes React Flow 11 believe that `nodeTypes` is a new object.
  "002",
  // Every port that an edge names is drawn, but a new one is not measured until the next frame.
  "008",
]);

const reportError: OnError = (code, message) => {
  if (!FALSE_ALARMS.has(code)) console.warn(`React Flow: ${message}`);
};

export function Canvas() {
  return (
    <ReactFlowProvider>
      {/* Given as children, these are not drawn again with the surface at each edit. */}
      <Surface>
        <Background gap={20} size={1.5} color="var(--color-line-strong)" />
        <LoopRegions />
        <DroppedWire />
        <WaitingNodes />
        <NoteTools />
        <ViewRequests />
        <ZoomControls />
        <Minimap />
      </Surface>
    </ReactFlowProvider>
  );
}

function Surface({ children }: { children: ReactNode }) {
  const session = useSession();
  const { screenToFlowPosition } = useReactFlow();
  const isReadOnly = useIsReadOnly();
  const nodes = useCanvasNodes();
  const onNodesChange = useNodeChanges();
  const { edges, onEdgesChange } = useCanvasEdges();
  const isFar = useStore(({ transform: [, , zoom] }) => zoom < ZOOM.leastLegible);
  const wiring = useWiring();
  const onScroll = useScrollAsPan();
  const pointer = usePointerPosition();
  useClipboardEvents(pointer.read);
  useSetupSync();
  useTablesSync();

  function onDragOver(event: DragEvent) {
    if (!isReadOnly && event.dataTransfer.types.includes(NODE_TYPE_MIME)) event.preventDefault();
  }

  function onDrop(event: DragEvent) {
    const type = event.dataTransfer.getData(NODE_TYPE_MIME);
    if (!type) return;
    event.preventDefault();
    const { x, y } = screenToFlowPosition({ x: event.clientX, y: event.clientY });
    session.addNode(type, [x - CARD.width / 2, y - CARD.height / 2]);
  }

  return (
    <section aria-label="Canvas" className="relative min-h-0 flex-1" {...pointer.listeners}>
      <ReactFlow
        className={isFar ? "far" : undefined}
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onNodesChange}
        onEdgesChange={onEdgesChange}
        {...wiring}
        onDragOver={onDragOver}
        onDrop={onDrop}
        onScroll={onScroll}
        onError={reportError}
        nodesDraggable={!isReadOnly}
        nodesConnectable={!isReadOnly}
        minZoom={ZOOM.least}
        snapToGrid
        snapGrid={SNAP_GRID}
        connectionRadius={32}
        // A click with an unsteady hand selects a node without moving it.
        nodeDragThreshold={3}
        // React Flow would listen for these on the whole page.
        deleteKeyCode={null}
        panActivationKeyCode={null}
      >
        {children}
      </ReactFlow>
      {nodes.length === 0 && (
        <div className="pointer-events-none absolute inset-0">
          <Placeholder icon={MousePointerClick} title="This flow is empty">
            <p>Drag a node here from the palette. Most flows start with an input.</p>
          </Placeholder>
        </div>
      )}
      <Notice />
    </section>
  );
}
