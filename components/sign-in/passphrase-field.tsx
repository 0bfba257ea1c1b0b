import { Field } from "../ui/field.tsx";
import { Input } from "../ui/inputs.tsx";

interface PassphraseFieldProps {
  label?: string;
  hint?: string;
  isNew?: boolean;
  autoFocus?: boolean;
  value: string;
  onChange(value: string): void;
}

/** It has no `name`, so that no form could ever send it. */
export function PassphraseField(props: PassphraseFieldProps) {
  const { label = "Passphrase", hint, isNew, autoFocus, value, onChange } = props;
  return (
    <Field label={label} hint={hint}>
      {(attributes) => (
        <Input
          {...attributes}
          type="password"
          autoComplete={isNew ? "new-password" : "current-password"}
          autoFocus={autoFocus}
          data-takes-lost-focus={autoFocus}
          required
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}
