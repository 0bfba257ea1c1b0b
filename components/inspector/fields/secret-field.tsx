import { KeyRound } from "lucide-react";
import { useState } from "react";
import { toText } from "../../../lib/data/json.ts";
import type { Finding } from "../../../lib/flow/problem.ts";
import { SECRET_NAME } from "../../../lib/security/secret-name.ts";
import type { SecretEntry } from "../../../lib/server/editor/settings-protocol.ts";
import { AddSecretDialog } from "../../settings/add-secret-dialog.tsx";
import { PLACES } from "../../settings/secret-places.ts";
import { useSecretNames } from "../../settings/use-secret-names.ts";
import { useIsDevelopment } from "../../state/access.ts";
import { Button } from "../../ui/button.tsx";
import { Field } from "../../ui/field.tsx";
import { useSecretRecheck } from "../use-secret-recheck.ts";
import type { SettingProps } from "./setting-props.ts";
import { TextBox } from "./text-box.tsx";

interface SecretFieldProps extends SettingProps {
  /** The secret that is used while the setting is not set. */
  fallback: string;
  placeholder: string;
}

/** Chooses a secret by its name, and says whether it is set. */
export function SecretField({ field, value, onChange, fallback, placeholder }: SecretFieldProps) {
  const { value: view, error } = useSecretNames();
  const isDevelopment = useIsDevelopment();
  const [isAdding, setIsAdding] = useState(false);
  const text = toText(value ?? "");
  const name = text || fallback;
  const entry = view?.secrets.find((each) => each.name === name);
  const place = entry && placeOf(entry);
  const isMissing = view !== undefined && SECRET_NAME.test(name) && !place;
  useSecretRecheck(isMissing);
  const warning = error ?? entry?.fault ?? (isMissing ? `${name} is not set yet.` : undefined);
  const findings: Finding[] = warning ? [{ severity: "warning", message: warning }] : [];
  const suggestions = (view?.secrets ?? []).map((each) => ({
    value: each.name,
    detail: placeOf(each) ?? "not set",
  }));

  return (
    <>
      <Field
        {...field}
        hint={place && !warning ? `${name} is set in ${place}.` : field.hint}
        problems={field.problems?.length ? field.problems : findings}
      >
        {(attributes) => (
          <div className="grid grid-cols-[1fr_auto] gap-1">
            <TextBox
              {...attributes}
              className="font-mono"
              placeholder={placeholder || "A secret's name"}
              suggestions={suggestions}
              value={text}
              onChange={({ target }) => onChange(target.value.trim() || undefined)}
            />
            {isDevelopment && (
              <Button icon={KeyRound} onClick={() => setIsAdding(true)}>
                {isMissing ? "Set it" : "New"}
              </Button>
            )}
          </div>
        )}
      </Field>
      {isAdding && (
        <AddSecretDialog
          name={isMissing ? name : ""}
          onStored={(stored) => stored === name || onChange(stored)}
          onClose={() => setIsAdding(false)}
        />
      )}
    </>
  );
}

function placeOf({ sources: [source] }: SecretEntry): string | undefined {
  return source && PLACES[source];
}
