import { Braces } from "lucide-react";
import { useState } from "react";
import { useColumns } from "../../tables/use-columns.ts";
import { IconButton } from "../../ui/button.tsx";
import { type Form, useForm } from "../form-context.ts";
import { type Control, canShow, controlOf } from "../schema/control.ts";
import { labelOf, labelOfChoice } from "../schema/labels.ts";
import {
  jsonOrText,
  type Notation,
  NUMBER_OR_TEMPLATE,
  portName,
  TEXT,
} from "../schema/notation.ts";
import type { Schema } from "../schema/schema.ts";
import { problemsAt } from "../schema/setting-path.ts";
import { dropProps } from "../templates/field-target.ts";
import { SettingContext, useTemplating } from "../templates/use-templating.ts";
import { BooleanField, ChoiceField, ChoicesField } from "./choice-fields.tsx";
import { CodeField } from "./code-field.tsx";
import { ConditionsField } from "./conditions-field.tsx";
import { MapField } from "./map-field.tsx";
import { ListField, ObjectField } from "./nested-fields.tsx";
import { SecretField } from "./secret-field.tsx";
import type { SettingProps } from "./setting-props.ts";
import { TextField } from "./text-field.tsx";
import { TextsField } from "./texts-field.tsx";

const ANY_VALUE = jsonOrText(2);

/** These take a template as they are, and need no other way in. */
const TYPED_KINDS = new Set<Control["kind"]>([
  "text",
  "multiline",
  "code",
  "number",
  "json",
  "secret",
]);
const CHOSEN_KINDS = new Set<Control["kind"]>(["boolean", "choice", "choices"]);

interface SettingFieldProps extends Omit<SettingProps, "field"> {
  schema: Schema;
  required?: boolean;
}

/** The field for one setting. Those at the top say how all that is in them treats a template. */
export function SettingField(props: SettingFieldProps) {
  const { path, schema } = props;
  const field = <DropZone {...props} />;
  if (path.length > 1) return field;
  return (
    <SettingContext value={{ name: String(path[0]), mode: schema.template }}>
      {field}
    </SettingContext>
  );
}

/** A field that is dropped on a control with no text box becomes the whole setting. */
function DropZone(props: SettingFieldProps) {
  const { schema, value, onChange } = props;
  const control = controlOf(schema);
  const { kind } = control;
  const isReplaceable = CHOSEN_KINDS.has(kind) || (kind === "map" && value === undefined);
  const { isReadOnly } = useForm();
  const takesField = useTemplating() !== undefined && isReplaceable && !isReadOnly;
  // Code has a read-only mode of its own, in which it can still be searched and opened large.
  const isCode = kind === "code" && canShow(control, value);
  return (
    <fieldset
      role="none"
      disabled={isReadOnly && !isCode}
      {...(takesField && dropProps((path) => onChange(`{{ ${path} }}`)))}
    >
      <ControlField {...props} />
    </fieldset>
  );
}

/** The control that a setting's schema calls for, or else a box for JSON. */
function ControlField({ schema, required, ...setting }: SettingFieldProps) {
  const form = useForm();
  const columns = useColumns(schema.columnOf);
  const usual = controlOf(schema);
  const fits = canShow(usual, setting.value);
  // Remembered, so that the box does not vanish under the caret when its text happens to fit.
  const [wantsJson, setWantsJson] = useState(!fits);
  const isJson = wantsJson || !fits;
  const control: Control = isJson ? { kind: "json" } : usual;

  const label = labelOf(String(setting.path.at(-1)), schema);
  const tools = (isJson || !TYPED_KINDS.has(usual.kind)) && (
    <IconButton
      label={`Edit ${label} as JSON or a template`}
      icon={Braces}
      aria-pressed={isJson}
      disabled={!fits}
      onClick={() => setWantsJson(!isJson)}
    />
  );
  const problems = problemsAt(form.problems, setting.path);
  const props = {
    ...setting,
    field: { label, hint: schema.description, required, problems, tools },
  };
  // A default that is only a line break would look like none.
  const fallback = TEXT.write(schema.default).replace(/^\n$/, "↵");
  const placeholder =
    schema.placeholder ?? (columns && usual.kind !== "code" ? "Column" : fallback);
  const listed = (schema.suggestions ?? schema.items?.suggestions)?.map((value) => ({ value }));
  const suggestions = columns ? [...(listed ?? []), ...columns] : listed;
  const box = { ...props, placeholder, suggestions };
  const nameOf = form.isBuiltIn && !schema.listsIds ? labelOfChoice : undefined;
  const choice = { ...props, nameOf, fallback: schema.default };

  switch (control.kind) {
    case "text":
      return <TextField {...box} notation={textNotation(form, props)} />;
    case "number":
      return <TextField {...box} notation={NUMBER_OR_TEMPLATE} />;
    case "texts":
      return <TextsField {...box} takesOne={control.takesOne} />;
    case "secret":
      return (
        <SecretField {...props} placeholder={placeholder} fallback={TEXT.write(schema.default)} />
      );
    case "multiline":
      return <TextField {...props} placeholder={placeholder} notation={TEXT} area={control.kind} />;
    case "code":
      return <CodeField {...props} placeholder={placeholder} schema={schema} columns={columns} />;
    case "json":
      return <TextField {...props} placeholder={placeholder} notation={ANY_VALUE} area="json" />;
    case "boolean":
      return <BooleanField {...props} fallback={schema.default} />;
    case "choice":
      return <ChoiceField {...choice} options={control.options} />;
    case "choices":
      return <ChoicesField {...choice} options={control.options} isList={control.isList} />;
    case "conditions":
      return (
        <ConditionsField
          {...props}
          recordField={columns ? "Column" : schema.recordField}
          columns={columns}
        />
      );
    case "map":
      return <MapField {...props} member={control.member} columns={columns} />;
    case "list":
      return <ListField {...props} member={control.member} />;
    case "object":
      return <ObjectField {...props} schema={schema} />;
  }
}

function textNotation({ ports }: Form, { path, value }: SettingProps): Notation {
  const [setting, , key] = path;
  if (!ports?.declared.includes(`{${setting}.${key}}`)) return TEXT;
  return portName(ports.names.filter((port) => port !== value));
}
