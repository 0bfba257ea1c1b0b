import { Trash2 } from "lucide-react";
import { useLayoutEffect, useRef } from "react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { titleOf } from "../canvas/node-card.tsx";
import { NodeId } from "../commands/node-id.tsx";
import { NodeGaps } from "../gaps/node-gaps.tsx";
import { EditModuleButton } from "../modules/builder-buttons.tsx";
import { NodeResult } from "../runs/node-result.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { useDraft, useIsReadOnly, useProject, useSession } from "../state/hooks.ts";
import { NodeRows } from "../tables/node-rows.tsx";
import { IconButton } from "../ui/button.tsx";
import { NodeIcon } from "../ui/node-icon.tsx";
import { Connections } from "./connections.tsx";
import { InputPane, type InputPaneProps } from "./input-pane.tsx";
import { NodeFormProvider } from "./node-form-provider.tsx";
import { NodeOptions } from "./node-options.tsx";
import { NodeSettings } from "./node-settings.tsx";
import { Webhook } from "./webhook.tsx";

/** With less of the settings in sight, there is no field to drop into. */
const LEAST_SETTINGS_PX = 160;

export function NodeInspector({ node, inputPane }: { node: FlowNode; inputPane: InputPaneProps }) {
  const isReadOnly = useIsReadOnly();
  const isDevelopment = useIsDevelopment();
  const { removeSelection } = useSession();
  const nodeType = useProject((project) => project.nodeTypes.get(node.type));
  const webhook = useDraft(({ view }) => view?.webhooks.find(({ nodeId }) => nodeId === node.id));
  const settings = useRef<HTMLDivElement>(null);
  const hasInput = !nodeType?.trigger;
  const isInputOpen = hasInput && inputPane.isOpen;

  useLayoutEffect(() => {
    if (isInputOpen && settings.current) bringIntoReach(settings.current);
  }, [isInputOpen]);

  return (
    <NodeFormProvider node={node}>
      <header className="flex flex-none items-center gap-2.5 border-b px-4 py-2.5">
        <NodeIcon nodeType={nodeType} />
        <div className="min-w-0 flex-1">
          <h2 className="truncate font-medium">{titleOf(node, nodeType)}</h2>
          <NodeId node={node} />
        </div>
        {isDevelopment && (
          <>
            <EditModuleButton nodeType={nodeType} />
            <IconButton
              label="Delete node"
              icon={Trash2}
              disabled={isReadOnly}
              onClick={removeSelection}
            />
          </>
        )}
      </header>
      <div className="min-h-0 flex-1 overflow-y-auto">
        <NodeGaps node={node} />
        <NodeResult nodeId={node.id} />
        {webhook && <Webhook webhook={webhook} />}
        <div ref={settings}>
          <NodeSettings />
        </div>
        <NodeRows />
        <NodeOptions />
        <Connections />
      </div>
      {hasInput && <InputPane {...inputPane} />}
    </NodeFormProvider>
  );
}

/** A run's output above, and the input pane below, can leave the settings no room. */
function bringIntoReach(settings: HTMLElement): void {
  const foot = settings.parentElement?.getBoundingClientRect().bottom ?? 0;
  if (foot - settings.getBoundingClientRect().top < LEAST_SETTINGS_PX) {
    settings.scrollIntoView({ block: "nearest" });
  }
}
