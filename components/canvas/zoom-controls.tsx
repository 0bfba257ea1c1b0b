import { Map as MapIcon, Maximize, Minus, Plus, StickyNote, WandSparkles } from "lucide-react";
import { Panel, useReactFlow } from "reactflow";
import { addNote, fitFlow, tidyUp, toggleMinimap } from "../commands/arrange.ts";
import { useIsDevelopment } from "../state/access.ts";
import { useIsReadOnly, useSession, useWorkbench } from "../state/hooks.ts";
import { IconButton } from "../ui/button.tsx";

export function ZoomControls() {
  const { zoomIn, zoomOut } = useReactFlow();
  const session = useSession();
  const isReadOnly = useIsReadOnly();
  const isDevelopment = useIsDevelopment();
  const showsMinimap = useWorkbench((state) => state.showsMinimap);
  return (
    <Panel position="bottom-left" className="m-3 flex gap-0.5 rounded-lg border bg-panel p-0.5">
      <IconButton label="Zoom out" icon={Minus} onClick={() => zoomOut()} />
      <IconButton label="Zoom in" icon={Plus} onClick={() => zoomIn()} />
      <IconButton label="Fit the flow" icon={Maximize} onClick={() => fitFlow(session)} />
      <span className="mx-0.5 my-1 border-l" />
      {isDevelopment && (
        <>
          <IconButton
            label="Add a sticky note"
            icon={StickyNote}
            disabled={isReadOnly}
            onClick={() => addNote(session)}
          />
          <IconButton
            label="Tidy up"
            icon={WandSparkles}
            disabled={isReadOnly}
            onClick={() => tidyUp(session)}
          />
        </>
      )}
      <IconButton
        label="Minimap"
        icon={MapIcon}
        aria-pressed={showsMinimap}
        onClick={() => toggleMinimap(session)}
      />
    </Panel>
  );
}
