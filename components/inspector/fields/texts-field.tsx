import { Plus, X } from "lucide-react";
import { useState } from "react";
import { type Json, toText } from "../../../lib/data/json.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Field } from "../../ui/field.tsx";
import { useForm } from "../form-context.ts";
import { TEXT } from "../schema/notation.ts";
import { problemsAt } from "../schema/setting-path.ts";
import type { SettingProps } from "./setting-props.ts";
import type { Suggestion } from "./suggestions.ts";
import { ValueInput } from "./value-input.tsx";

interface TextsFieldProps extends SettingProps {
  /** One text is stored as itself, and only several as a list. */
  takesOne: boolean;
  placeholder?: string;
  suggestions?: readonly Suggestion[];
}

/** A list of texts, a row for each. */
export function TextsField({
  field,
  path,
  value,
  onChange,
  takesOne,
  placeholder,
  suggestions,
}: TextsFieldProps) {
  const { problems } = useForm();
  // A row that is still empty is no part of the setting.
  const [editedRows, setEditedRows] = useState([""]);
  const isValueOf = (rows: string[]) => JSON.stringify(stored(rows)) === JSON.stringify(value);
  const saved = [value ?? []].flat().map(toText);
  const rows = isValueOf(editedRows) ? editedRows : saved.length > 0 ? saved : [""];

  function stored(rows: string[]): Json | undefined {
    const texts = rows.filter((text) => text !== "");
    return texts.length > (takesOne ? 1 : 0) ? texts : texts[0];
  }

  function change(next: string[]) {
    setEditedRows(next.length > 0 ? next : [""]);
    if (!isValueOf(next)) onChange(stored(next));
  }

  function problemsOfRow(index: number) {
    const place = rows.slice(0, index).filter((text) => text !== "").length;
    return rows[index] === "" ? [] : problemsAt(problems, [...path, place]);
  }

  const inRows = rows.flatMap((_, index) => problemsOfRow(index));
  const own = field.problems?.filter((problem) => !inRows.some((each) => each === problem));
  return (
    <Field {...field} layout="group" problems={own}>
      {() => (
        <>
          {rows.map((text, index) => (
            <div key={index} className="flex items-start gap-1 *:last:mt-0.5">
              <ValueInput
                placeholder={placeholder}
                suggestions={suggestions?.filter(
                  (each) => each.value === text || !rows.includes(each.value),
                )}
                label={`${field.label} ${index + 1}`}
                notation={TEXT}
                problems={problemsOfRow(index)}
                path={[...path, index]}
                value={text || undefined}
                onChange={(next) => change(rows.with(index, toText(next ?? "")))}
              />
              <IconButton
                label={`Remove ${field.label} ${index + 1}`}
                icon={X}
                disabled={rows.length === 1 && text === ""}
                onClick={() => change(rows.toSpliced(index, 1))}
              />
            </div>
          ))}
          {!rows.includes("") && (
            <Button icon={Plus} onClick={() => change([...rows, ""])}>
              Add another
            </Button>
          )}
        </>
      )}
    </Field>
  );
}
