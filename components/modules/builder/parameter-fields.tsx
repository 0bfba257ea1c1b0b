import type { Finding } from "../../../lib/flow/problem.ts";
import { Field } from "../../ui/field.tsx";
import { Select, Textarea } from "../../ui/inputs.tsx";
import { LineField } from "../../ui/line-field.tsx";
import { choicesOf, type ParameterDraft } from "./parameter-draft.ts";

const TYPE_LABELS: Record<ParameterDraft["type"], string> = {
  string: "Text",
  number: "Number",
  boolean: "On or off",
  options: "One of a list",
  json: "JSON",
};

interface ParameterFieldsProps {
  parameter: ParameterDraft;
  problemsOf(field: keyof ParameterDraft): Finding[];
  onChange(changes: Partial<ParameterDraft>): void;
}

export function ParameterFields(props: ParameterFieldsProps) {
  const { parameter, problemsOf, onChange } = props;
  const bind = (field: "name" | "displayName" | "description") => ({
    value: parameter[field],
    problems: problemsOf(field),
    onChange: (text: string) => onChange({ [field]: text }),
  });

  return (
    <div className="grid grid-cols-3 gap-x-3 gap-y-1">
      <LineField label="Name" isCode {...bind("name")} />
      <LineField label="Label" placeholder="Optional" {...bind("displayName")} />
      <Field label="Type">
        {(attributes) => (
          <Select
            {...attributes}
            value={parameter.type}
            onChange={({ target }) =>
              onChange({ type: target.value as ParameterDraft["type"], default: "" })
            }
          >
            {Object.entries(TYPE_LABELS).map(([type, label]) => (
              <option key={type} value={type}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </Field>
      {parameter.type === "options" && (
        <Field label="Options" problems={problemsOf("options")}>
          {(attributes) => (
            <Textarea
              {...attributes}
              rows={3}
              placeholder="One on each line"
              value={parameter.options}
              onChange={({ target }) => onChange({ options: target.value })}
            />
          )}
        </Field>
      )}
      <DefaultField {...props} />
      <div className={parameter.type === "options" ? undefined : "col-span-2"}>
        <LineField label="Hint" placeholder="Optional" {...bind("description")} />
      </div>
    </div>
  );
}

function DefaultField({ parameter, problemsOf, onChange }: ParameterFieldsProps) {
  const { type, default: value } = parameter;
  const field = { label: "Default", problems: problemsOf("default") };
  const setDefault = (text: string) => onChange({ default: text });
  if (type !== "options" && type !== "boolean") {
    const look = { placeholder: "None", isCode: type === "json" };
    return <LineField {...field} {...look} value={value} onChange={setDefault} />;
  }

  const choices = type === "options" ? choicesOf(parameter) : ["true", "false"];
  return (
    <Field {...field}>
      {(attributes) => (
        <Select {...attributes} value={value} onChange={({ target }) => setDefault(target.value)}>
          {[...new Set(["", ...choices, value])].map((choice) => (
            <option key={choice} value={choice}>
              {choice || "None"}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}
