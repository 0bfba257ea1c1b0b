import { Layers } from "lucide-react";
import { useReducer } from "react";
import { useShallow } from "zustand/react/shallow";
import { useFlow, useIsReadOnly, useSession, useWorkbench } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import { FlowInspector } from "./flow-inspector.tsx";
import { NodeInspector } from "./node-inspector.tsx";

export function Inspector() {
  return (
    <aside
      aria-label="Inspector"
      className="flex w-76 flex-none flex-col border-l bg-panel xl:w-84"
    >
      <Subject />
    </aside>
  );
}

function Subject() {
  const { removeSelection } = useSession();
  const nodeIds = useWorkbench((state) => state.nodeIds);
  const nodes = useFlow(useShallow((flow) => flow.nodes.filter(({ id }) => nodeIds.has(id))));
  const [node] = nodes;
  const isReadOnly = useIsReadOnly();
  // Kept here, so that the pane stays as it is from one node to the next.
  const [isOpen, onToggle] = useReducer((wasOpen) => !wasOpen, false);
  const inputPane = { isOpen, onToggle };

  if (!node) return <FlowInspector />;
  if (nodes.length === 1) return <NodeInspector key={node.id} node={node} inputPane={inputPane} />;
  return (
    <Placeholder icon={Layers} title={`${nodes.length} nodes selected`}>
      {!isReadOnly && <Button onClick={removeSelection}>Delete them</Button>}
    </Placeholder>
  );
}
