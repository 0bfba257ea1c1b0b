import { Field, type FieldProps } from "./field.tsx";
import { Input } from "./inputs.tsx";

interface LineFieldProps extends Pick<FieldProps, "label" | "hint" | "problems"> {
  value: string;
  placeholder?: string;
  isCode?: boolean;
  onChange(value: string): void;
}

export function LineField({ value, placeholder, isCode, onChange, ...field }: LineFieldProps) {
  return (
    <Field {...field}>
      {(attributes) => (
        <Input
          {...attributes}
          className={isCode ? "font-mono" : ""}
          placeholder={placeholder}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}
