import { House, Server } from "lucide-react";
import { useState } from "react";
import {
  type EngineChoice,
  type EngineView,
  MOST_WAITING_RUNS,
} from "../../lib/gateway/engine-protocol.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { formatCount } from "../history/format.ts";
import { SettingsSection } from "../settings/settings-section.tsx";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Field } from "../ui/field.tsx";
import { Select } from "../ui/inputs.tsx";
import { EngineStatus } from "./engine-row.tsx";
import { useEnginesApi } from "./engines-api.ts";

const LOCAL = "This app's own server";

interface WorkPlaceProps {
  choice: EngineChoice;
  /** Those that this owner may choose. */
  engines: readonly EngineView[];
  onChosen(): void;
}

export function WorkPlace(props: WorkPlaceProps) {
  const [isChoosing, setChoosing] = useState(false);
  return (
    <SettingsSection
      title="Where work runs"
      description="The shell and agent steps of every flow go to one engine."
      tools={<Button onClick={() => setChoosing(true)}>Choose engine</Button>}
    >
      <Chosen choice={props.choice} />
      {isChoosing && <ChooseDialog {...props} onClose={() => setChoosing(false)} />}
    </SettingsSection>
  );
}

function Chosen({ choice }: { choice: EngineChoice }) {
  if (choice.kind === "lost") {
    return (
      <Callout tone="error" title="Work goes nowhere.">
        {choice.reason}
      </Callout>
    );
  }
  const engine = choice.kind === "remote" ? choice.engine : undefined;
  return (
    <div className="flex items-center gap-3 rounded-lg border bg-panel px-3 py-2 text-xs">
      {engine ? <Server className="text-faint" /> : <House className="text-faint" />}
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{engine?.name ?? LOCAL}</p>
        {engine ? <EngineStatus engine={engine} /> : <p className="text-faint">The local engine</p>}
      </div>
      {choice.kind === "remote" && <Waiting {...choice} />}
    </div>
  );
}

function Waiting({ engine, waiting_runs: count }: EngineChoice & { kind: "remote" }) {
  if (count === 0 && engine.status === "online") return null;
  const shown = `${formatCount(count)}${count === MOST_WAITING_RUNS ? " or more" : ""}`;
  const waiting = count === 1 ? "1 run waits for it." : `${shown} runs wait for it.`;
  return <p className="text-warn">{count === 0 ? "Jobs wait until it connects." : waiting}</p>;
}

function ChooseDialog({
  choice,
  engines,
  onChosen,
  onClose,
}: WorkPlaceProps & { onClose(): void }) {
  const api = useEnginesApi();
  const currentId = choice.kind === "remote" ? choice.engine.id : undefined;
  const [picked, setPicked] = useState(engines.find(({ id }) => id === currentId));

  return (
    <TaskDialog
      title="Choose where work runs"
      description="It applies to every flow, from the next step on."
      submitLabel="Use this engine"
      onSubmit={() => api.choose(picked?.id ?? null).then(onChosen)}
      onClose={onClose}
    >
      <Field label="Engine">
        {(attributes) => (
          <Select
            {...attributes}
            value={picked?.id ?? ""}
            onChange={({ target }) => setPicked(engines.find(({ id }) => id === target.value))}
          >
            <option value="">{LOCAL}</option>
            {engines.map(({ id, name, status }) => (
              <option key={id} value={id}>
                {name} ({status})
              </option>
            ))}
          </Select>
        )}
      </Field>
      {picked && (
        <Callout tone="warning">
          Whoever runs “{picked.name}” can read the commands, data and secrets that its jobs carry.
          It belongs to {picked.owner.public_address}.
        </Callout>
      )}
    </TaskDialog>
  );
}
