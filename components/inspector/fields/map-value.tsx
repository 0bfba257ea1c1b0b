import { isRecord, toText } from "../../../lib/data/json.ts";
import { useColumns } from "../../tables/use-columns.ts";
import { Select } from "../../ui/inputs.tsx";
import { useForm } from "../form-context.ts";
import { keysOf } from "../schema/arrange-settings.ts";
import { jsonOrText, SQL, TEXT } from "../schema/notation.ts";
import type { Schema } from "../schema/schema.ts";
import { problemsAt } from "../schema/setting-path.ts";
import { Properties } from "./properties.tsx";
import type { SettingProps } from "./setting-props.ts";
import { ValueInput } from "./value-input.tsx";

const ANY_VALUE = jsonOrText(0);

interface MapValueProps extends Omit<SettingProps, "field"> {
  index: number;
  name: string;
  member: Schema;
}

/** The value of one entry of the map at `path`: a small form, a choice, or a line of text. */
export function MapValue({ path, index, name, member, value, onChange }: MapValueProps) {
  const { problems } = useForm();
  const columns = useColumns(member.columnOf);
  const label = `Value ${index + 1}`;
  const own = [...path, name];

  if (member.properties && isRecord(value)) {
    return (
      <fieldset aria-label={label} className="flex min-w-0 flex-col gap-1.5 px-0.5 pb-0.5">
        <Properties path={own} schema={member} value={value} onChange={onChange} />
        {problemsAt(problems, own, keysOf(member, value)).map(({ message }) => (
          <p key={message} className="wrap-anywhere text-2xs text-bad">
            {message}
          </p>
        ))}
      </fieldset>
    );
  }
  const ownProblems = problemsAt(problems, own);
  if (typeof value === "string" && member.enum?.includes(value) && ownProblems.length === 0) {
    return (
      <Select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
        {member.enum.map(toText).map((option) => (
          <option key={option}>{option}</option>
        ))}
      </Select>
    );
  }
  return (
    <ValueInput
      {...{ label, value, onChange }}
      notation={member.language === "sql" ? SQL : member.type === "string" ? TEXT : ANY_VALUE}
      placeholder={member.placeholder}
      suggestions={columns}
      problems={ownProblems}
      path={[...path, index]}
    />
  );
}
