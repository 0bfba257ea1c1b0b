import { useState } from "react";
import type { EngineView } from "../../lib/gateway/engine-protocol.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { useProject } from "../state/hooks.ts";
import { Callout } from "../ui/callout.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { Field } from "../ui/field.tsx";
import { Select } from "../ui/inputs.tsx";
import { LineField } from "../ui/line-field.tsx";
import { useEnginesApi } from "./engines-api.ts";

export function PairDialog({ own, onClose }: { own: readonly EngineView[]; onClose(): void }) {
  const api = useEnginesApi();
  const announce = useProject((project) => project.announce);
  const [code, setCode] = useState("");
  const [replaced, setReplaced] = useState<EngineView>();

  async function approve() {
    const { name } = await api.approveClaim({ code: code.trim(), engine_id: replaced?.id });
    announce({ message: `Paired “${name}”.` });
  }

  return (
    <TaskDialog
      title="Pair an engine"
      description="Enter only a code that your own machine printed: whoever has started that engine can then be given your work."
      size="wide"
      submitLabel="Approve"
      onSubmit={code.trim() ? approve : undefined}
      onClose={onClose}
    >
      <LineField label="Pairing code" isCode value={code} onChange={setCode} />
      <CopyField
        label="Command"
        text={`${api.command} --pair`}
        hint="This prints a code. It needs GATEWAY_SECRET_TOKEN, as it is set in the app."
      />
      {own.length > 0 && (
        <Field label="Pair it as">
          {(attributes) => (
            <Select
              {...attributes}
              value={replaced?.id ?? ""}
              onChange={({ target }) => setReplaced(own.find(({ id }) => id === target.value))}
            >
              <option value="">A new engine</option>
              {own.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </Select>
          )}
        </Field>
      )}
      {replaced && (
        <Callout tone="warning">The present token of “{replaced.name}” will stop working.</Callout>
      )}
    </TaskDialog>
  );
}
