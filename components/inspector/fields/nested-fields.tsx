import { ArrowUp, Plus, Trash2 } from "lucide-react";
import { isRecord, type Json, type JsonObject } from "../../../lib/data/json.ts";
import { unusedName } from "../../edits/new-node.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Field } from "../../ui/field.tsx";
import { useForm } from "../form-context.ts";
import { keysOf } from "../schema/arrange-settings.ts";
import { labelOf } from "../schema/labels.ts";
import type { Schema } from "../schema/schema.ts";
import { problemsAt } from "../schema/setting-path.ts";
import { Properties } from "./properties.tsx";
import type { SettingProps } from "./setting-props.ts";

const FRAME = "flex flex-col gap-2 rounded-lg border p-2.5 pt-1.5";

export function ObjectField({
  field,
  path,
  value,
  schema,
  onChange,
}: SettingProps & { schema: Schema }) {
  const { problems } = useForm();
  const isSet = isObject(value);
  const name = field.label.toLowerCase();
  const remove = isSet && !field.required && (
    <IconButton label={`Remove ${name}`} icon={Trash2} onClick={() => onChange(undefined)} />
  );

  return (
    <Field
      {...field}
      layout="group"
      problems={problemsAt(problems, path, isSet ? keysOf(schema, value) : [])}
      tools={
        <>
          {remove}
          {field.tools}
        </>
      }
    >
      {() =>
        isSet ? (
          <div className={FRAME}>
            <Properties {...{ path, schema, value, onChange }} />
          </div>
        ) : (
          <Button icon={Plus} onClick={() => onChange({})}>
            Add {name}
          </Button>
        )
      }
    </Field>
  );
}

export function ListField({
  field,
  path,
  value,
  member,
  onChange,
}: SettingProps & { member: Schema }) {
  const { ports, problems } = useForm();
  const entries = Array.isArray(value) ? value.filter(isObject) : [];
  const noun = String(path.at(-1)).replace(/s$/, "");
  const title = labelOf(noun, member);

  /** An entry that stands for a port starts with a name, so that it can be wired at once. */
  function newEntry(): JsonObject {
    const { declared = [], names = [] } = ports ?? {};
    const key = keysOf(member, {}).find((each) => declared.includes(`{${path[0]}.${each}}`));
    return key === undefined ? {} : { [key]: unusedName(noun, [...names]) };
  }

  return (
    <Field {...field} layout="group" problems={problemsAt(problems, path, [...entries.keys()])}>
      {() => (
        <>
          {entries.map((entry, index) => {
            const label = `${title} ${index + 1}`;
            const others = entries.toSpliced(index, 1);
            return (
              <div key={label} className={FRAME}>
                <Field
                  label={label}
                  layout="group"
                  problems={problemsAt(problems, [...path, index], keysOf(member, entry))}
                  tools={
                    <>
                      <IconButton
                        label={`Move ${label} up`}
                        icon={ArrowUp}
                        disabled={index === 0}
                        onClick={() => onChange(others.toSpliced(index - 1, 0, entry))}
                      />
                      <IconButton
                        label={`Remove ${label}`}
                        icon={Trash2}
                        onClick={() => onChange(others)}
                      />
                    </>
                  }
                >
                  {() => (
                    <Properties
                      path={[...path, index]}
                      schema={member}
                      value={entry}
                      onChange={(next) => onChange(entries.with(index, next))}
                    />
                  )}
                </Field>
              </div>
            );
          })}
          <Button icon={Plus} onClick={() => onChange([...entries, newEntry()])}>
            Add {title.toLowerCase()}
          </Button>
        </>
      )}
    </Field>
  );
}

function isObject(value: Json | undefined): value is JsonObject {
  return isRecord(value);
}
