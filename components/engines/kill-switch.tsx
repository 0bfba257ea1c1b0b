import { Ban } from "lucide-react";
import { useState } from "react";
import { useLoaded } from "../api/use-loaded.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { useTask } from "../dialogs/use-task.ts";
import { byLabel } from "../palette/search-node-types.ts";
import { Rows, SettingsSection } from "../settings/settings-section.tsx";
import { useProject } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Field } from "../ui/field.tsx";
import { Select } from "../ui/inputs.tsx";
import { NodeIcon } from "../ui/node-icon.tsx";
import { WhenLoaded } from "../ui/when-loaded.tsx";
import { useEnginesApi } from "./engines-api.ts";

type Task = { verb: "disable" } | { verb: "enable"; type: string };

export function KillSwitch() {
  const api = useEnginesApi();
  const loaded = useLoaded(api.readKillSwitch);
  const { task, setTask, endTask } = useTask<Task>();

  function close() {
    endTask();
    loaded.reload();
  }

  return (
    <SettingsSection
      title="Kill switch"
      description="A disabled node type runs in no flow, on any engine."
      tools={
        <Button icon={Ban} onClick={() => setTask({ verb: "disable" })}>
          Disable a node type
        </Button>
      }
    >
      <WhenLoaded loaded={loaded} what="the kill switch">
        {({ disabled, from_environment }) => (
          <Rows empty="No node type is disabled.">
            {[...new Set([...from_environment, ...disabled])].map((type) => (
              <DisabledRow
                key={type}
                type={type}
                isFixed={from_environment.includes(type)}
                onEnable={() => setTask({ verb: "enable", type })}
              />
            ))}
          </Rows>
        )}
      </WhenLoaded>
      {task?.verb === "disable" && (
        <DisableDialog disabled={loaded.value?.disabled ?? []} onClose={close} />
      )}
      {task?.verb === "enable" && (
        <TaskDialog
          title={`Enable “${task.type}”?`}
          description="Every flow that uses it can run it again."
          submitLabel="Enable"
          onSubmit={() => api.setDisabled(task.type, false)}
          onClose={close}
        />
      )}
    </SettingsSection>
  );
}

function DisabledRow(props: { type: string; isFixed: boolean; onEnable(): void }) {
  const { type, isFixed, onEnable } = props;
  const nodeType = useProject((project) => project.nodeTypes.get(type));
  return (
    <li className="flex min-h-11 items-center gap-2 px-3 py-2">
      <NodeIcon nodeType={nodeType} small />
      {nodeType && <span className="font-medium">{nodeType.label}</span>}
      <code className="mr-auto truncate font-mono text-faint">{type}</code>
      {isFixed ? (
        <span className="text-faint">Set by NEXTVIZ_DISABLED_NODES</span>
      ) : (
        <Button aria-label={`Enable ${type}`} onClick={onEnable}>
          Enable
        </Button>
      )}
    </li>
  );
}

function DisableDialog({ disabled, onClose }: { disabled: readonly string[]; onClose(): void }) {
  const api = useEnginesApi();
  const nodeTypes = useProject((project) => project.nodeTypes);
  const [picked, setPicked] = useState("");
  const offered = byLabel(nodeTypes).filter(({ type }) => !disabled.includes(type));

  return (
    <TaskDialog
      title="Disable a node type"
      description="Its steps fail from now on, and those that are at work are stopped."
      submitLabel="Disable"
      onSubmit={picked ? () => api.setDisabled(picked, true) : undefined}
      onClose={onClose}
    >
      <Field label="Node type">
        {(attributes) => (
          <Select {...attributes} value={picked} onChange={({ target }) => setPicked(target.value)}>
            <option value="">Choose one</option>
            {offered.map(({ type, label }) => (
              <option key={type} value={type}>
                {label} ({type})
              </option>
            ))}
          </Select>
        )}
      </Field>
    </TaskDialog>
  );
}
