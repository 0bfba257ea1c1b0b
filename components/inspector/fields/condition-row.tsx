import { X } from "lucide-react";
import { type Json, toText } from "../../../lib/data/json.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/inputs.tsx";
import { useForm } from "../form-context.ts";
import { type Condition, OPERATOR_LABELS, takesValue } from "../schema/condition-group.ts";
import { FIELD_PATH, jsonOrText, TEXT } from "../schema/notation.ts";
import { problemsAt, type SettingPath, withKey } from "../schema/setting-path.ts";
import type { Suggestion } from "./suggestions.ts";
import { ValueInput } from "./value-input.tsx";

const ANY_VALUE = jsonOrText(0);

export interface FieldHelp {
  /** An example, where the field is a stored record's. The input then has nothing to offer for it. */
  recordField?: string;
  /** Where the field is one of a table's. */
  columns?: readonly Suggestion[];
}

interface ConditionRowProps extends FieldHelp {
  /** Such as `2.1`, for the first of the group that comes second. */
  number: string;
  path: SettingPath;
  condition: Condition;
  onChange(condition: Condition | undefined): void;
}

export function ConditionRow({
  number,
  path,
  condition,
  recordField,
  columns,
  onChange,
}: ConditionRowProps) {
  const { problems } = useForm();
  const { field, op, value } = condition;
  const change = (op: string, operand: Json | undefined) =>
    onChange({ ...withKey(condition, "value", takesValue(op) ? operand : undefined), field, op });
  // What is wrong with a lone condition as a whole is said under the setting.
  const isLone = typeof path.at(-1) !== "number";
  const fieldProblems = isLone
    ? problemsAt(problems, [...path, "field"])
    : problemsAt(problems, path, takesValue(op) ? ["value"] : []);

  return (
    <div className="grid grid-cols-2 items-start gap-1 rounded-lg border bg-raised p-1.5">
      <div className="col-span-2 flex items-start gap-1 *:last:mt-0.5">
        <ValueInput
          label={`Field ${number}`}
          placeholder={recordField ?? "body.total"}
          notation={recordField ? TEXT : FIELD_PATH}
          suggestions={columns}
          problems={fieldProblems}
          path={[...path, "field"]}
          value={field || undefined}
          onChange={(next) => onChange({ ...condition, field: toText(next ?? "") })}
        />
        <IconButton
          label={`Remove condition ${number}`}
          icon={X}
          onClick={() => onChange(undefined)}
        />
      </div>
      <Select
        aria-label={`Operator ${number}`}
        value={op}
        onChange={({ target }) => change(target.value, value)}
      >
        {Object.entries(OPERATOR_LABELS).map(([name, label]) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </Select>
      {takesValue(op) && (
        <ValueInput
          label={`Value ${number}`}
          placeholder={op === "in" || op === "not_in" ? '["a", "b"]' : undefined}
          notation={ANY_VALUE}
          problems={problemsAt(problems, [...path, "value"])}
          path={[...path, "value"]}
          value={value}
          onChange={(next) => change(op, next)}
        />
      )}
    </div>
  );
}
