import { useMemo } from "react";
import { CodeEditor } from "../../code/code-editor.tsx";
import { Field } from "../../ui/field.tsx";
import { useForm } from "../form-context.ts";
import { TEXT } from "../schema/notation.ts";
import type { Schema } from "../schema/schema.ts";
import { valuesOf } from "../templates/node-scope.ts";
import { TemplateValue } from "../templates/template-value.tsx";
import { useNodeScope } from "../templates/use-node-scope.ts";
import { namesIn, useTemplating } from "../templates/use-templating.ts";
import type { SettingProps } from "./setting-props.ts";
import type { Suggestion } from "./suggestions.ts";

interface CodeFieldProps extends SettingProps {
  schema: Schema;
  placeholder?: string;
  columns?: readonly Suggestion[];
}

export function CodeField({
  field,
  schema,
  placeholder,
  columns,
  value,
  onChange,
}: CodeFieldProps) {
  const { isReadOnly } = useForm();
  const scope = useNodeScope();
  const templating = useTemplating();
  const { language = "javascript" } = schema;
  const variables = useMemo(
    () =>
      language === "javascript" ? scope && valuesOf(scope) : templating && namesIn(templating),
    [language, scope, templating],
  );

  return (
    <Field {...field}>
      {(attributes) => (
        <div>
          <CodeEditor
            {...attributes}
            label={field.label}
            language={language}
            value={TEXT.write(value)}
            onChange={(text) => onChange(text || undefined)}
            variables={variables}
            columns={columns}
            placeholder={placeholder}
            readOnly={isReadOnly}
          />
          <TemplateValue value={value} />
        </div>
      )}
    </Field>
  );
}
