import { useState } from "react";
import { SECRET_NAME } from "../../lib/security/secret-name.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Callout } from "../ui/callout.tsx";
import { Field } from "../ui/field.tsx";
import { Input } from "../ui/inputs.tsx";
import { PLACES } from "./secret-places.ts";
import { useSecretNames } from "./use-secret-names.ts";

interface AddSecretDialogProps {
  /** What the name starts as. */
  name?: string;
  onStored?(name: string): void;
  onClose(): void;
}

/** Puts a secret in the encrypted store, or replaces the one that is there. */
export function AddSecretDialog({ name: suggested = "", onStored, onClose }: AddSecretDialogProps) {
  const { value: view, store } = useSecretNames();
  const [typedName, setName] = useState(suggested);
  const [value, setValue] = useState("");
  const name = typedName.trim();
  const isName = SECRET_NAME.test(name);
  const sources = view?.secrets.find((each) => each.name === name)?.sources ?? [];
  const isStored = sources.includes("store");
  const shadow = sources.find((source) => source !== "store");
  const nameFault = { message: "Use letters, digits and _, and do not start with a digit." };

  async function submit() {
    await store(name, value);
    onStored?.(name);
  }

  return (
    <TaskDialog
      title={isStored ? "Replace a credential" : "Add a credential"}
      description="It is encrypted in this project's store, and is never shown again."
      submitLabel={isStored ? "Replace" : "Store"}
      onSubmit={isName && value.trim() !== "" ? submit : undefined}
      onClose={onClose}
    >
      <Field
        label="Name"
        hint={isName ? `A flow uses it as {{ secrets.${name} }}.` : undefined}
        problems={isName || name === "" ? [] : [nameFault]}
      >
        {(attributes) => (
          <Input
            {...attributes}
            className="font-mono"
            placeholder="API_KEY"
            value={typedName}
            onChange={({ target }) => setName(target.value)}
          />
        )}
      </Field>
      <Field label="Value" hint={value.includes("\n") ? "Its line breaks are kept." : undefined}>
        {(attributes) => (
          <Input
            {...attributes}
            type="password"
            autoComplete="new-password"
            autoFocus={suggested !== ""}
            value={value}
            onChange={({ target }) => setValue(target.value)}
            onPaste={(event) => {
              // The field would join the lines of a private key.
              const pasted = event.clipboardData.getData("text");
              if (!pasted.trim().includes("\n")) return;
              event.preventDefault();
              setValue(pasted);
            }}
          />
        )}
      </Field>
      {shadow && (
        <Callout tone="warning">
          {name} is also set in {PLACES[shadow]}. Flows get that value until you remove it there.
        </Callout>
      )}
    </TaskDialog>
  );
}
