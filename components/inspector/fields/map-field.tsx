import { Plus, X } from "lucide-react";
import { useState } from "react";
import { isRecord, type Json } from "../../../lib/data/json.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Field } from "../../ui/field.tsx";
import { useForm } from "../form-context.ts";
import { controlOf } from "../schema/control.ts";
import type { Schema } from "../schema/schema.ts";
import { problemsAt } from "../schema/setting-path.ts";
import { MapValue } from "./map-value.tsx";
import type { SettingProps } from "./setting-props.ts";
import type { Suggestion } from "./suggestions.ts";
import { TextBox } from "./text-box.tsx";

type Row = [key: string, value: Json | undefined];

const STACKED = "grid-cols-[1fr_auto] rounded-lg border bg-raised p-1.5";

interface MapFieldProps extends SettingProps {
  member: Schema;
  /** Where its keys name a table's. */
  columns?: readonly Suggestion[];
}

export function MapField({ field, path, value, member, columns, onChange }: MapFieldProps) {
  const { problems } = useForm();
  // An object cannot hold a row whose key is still empty, or is the same as another's.
  const [editedRows, setEditedRows] = useState<Row[]>([]);
  const isCurrent = JSON.stringify(toMap(editedRows)) === JSON.stringify(value);
  const rows: Row[] = isCurrent ? editedRows : Object.entries(isRecord(value) ? value : {});
  const keys = rows.map(([key]) => key);
  const repeated = keys.find((key, index) => key !== "" && keys.indexOf(key) !== index);
  const findings = repeated
    ? [{ message: `"${repeated}" is there twice. The last one counts.` }]
    : [];

  const control = controlOf(member);
  const isStacked = control.kind === "object" || member.language !== undefined;
  const firstValue =
    control.kind === "object" ? {} : control.kind === "choice" ? control.options[0] : undefined;

  function change(next: Row[]) {
    setEditedRows(next);
    if (JSON.stringify(toMap(next)) !== JSON.stringify(value)) onChange(toMap(next));
  }

  return (
    <Field {...field} layout="group" problems={[...findings, ...problemsAt(problems, path, keys)]}>
      {() => (
        <>
          {rows.map(([key, each], index) => (
            <div
              key={index}
              className={`grid items-start gap-1 *:last:mt-0.5 ${isStacked ? STACKED : columns ? "grid-cols-[1fr_1fr_auto]" : "grid-cols-[2fr_3fr_auto]"}`}
            >
              <TextBox
                aria-label={`Name ${index + 1}`}
                placeholder={columns ? "Column" : "Name"}
                suggestions={columns}
                value={key}
                onChange={({ target }) => change(rows.with(index, [target.value, each]))}
              />
              <div className={`min-w-0 ${isStacked ? "order-last col-span-2" : ""}`}>
                <MapValue
                  {...{ path, index, member }}
                  name={key}
                  value={each}
                  onChange={(next) => change(rows.with(index, [key, next]))}
                />
              </div>
              <IconButton
                label={`Remove entry ${index + 1}`}
                icon={X}
                onClick={() => change(rows.toSpliced(index, 1))}
              />
            </div>
          ))}
          <Button icon={Plus} onClick={() => change([...rows, ["", firstValue]])}>
            Add {member.title?.toLowerCase() ?? "entry"}
          </Button>
        </>
      )}
    </Field>
  );
}

function toMap(rows: Row[]): Json | undefined {
  const entries = rows.filter(([key]) => key !== "").map(([key, value = ""]) => [key, value]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
