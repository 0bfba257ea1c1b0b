import { MiniMap, type Node, useReactFlow } from "reactflow";
import { useFlow, useWorkbench } from "../state/hooks.ts";
import type { CanvasNodeData } from "./canvas-node.tsx";

const SIZE = { width: 144, height: 88 };

const classOf = ({ type = "", data }: Node<Partial<CanvasNodeData>>) =>
  data.change ? `is-${data.change}` : type;

export function Minimap() {
  const { getZoom, setCenter } = useReactFlow();
  const isWanted = useWorkbench((state) => state.showsMinimap);
  const isEmpty = useFlow((flow) => flow.nodes.length === 0);
  if (!isWanted || isEmpty) return null;
  return (
    <MiniMap
      ariaLabel="Map of the flow"
      pannable
      zoomable
      nodeClassName={classOf}
      nodeBorderRadius={10}
      onClick={(_event, { x, y }) => setCenter(x, y, { zoom: getZoom() })}
      style={SIZE}
      className="mr-3 mb-6 box-content overflow-hidden rounded-lg border"
    />
  );
}
