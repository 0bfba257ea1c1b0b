import { ListPlus, Plus, X } from "lucide-react";
import { Button, IconButton } from "../../ui/button.tsx";
import { Field } from "../../ui/field.tsx";
import { Select } from "../../ui/inputs.tsx";
import { useForm } from "../form-context.ts";
import {
  type Condition,
  type ConditionGroup,
  isCondition,
  readConditionGroup,
  writeConditionGroup,
} from "../schema/condition-group.ts";
import { problemsAt, type SettingPath } from "../schema/setting-path.ts";
import { ConditionRow, type FieldHelp } from "./condition-row.tsx";
import type { SettingProps } from "./setting-props.ts";

const NEW_CONDITION: Condition = { field: "", op: "equals" };
/** Deeper groups are shown, but the panel has no room to invite them. */
const MAX_ADDED_DEPTH = 2;

export function ConditionsField({
  field,
  path,
  value,
  onChange,
  ...help
}: SettingProps & FieldHelp) {
  const { problems } = useForm();
  const group = readConditionGroup(value) ?? { mode: "all", members: [] };
  const isLone = value !== undefined && isCondition(value);
  const inRows = isLone ? ["field", "value"] : group.members.length > 0 ? [group.mode] : [];

  return (
    <Field {...field} layout="group" problems={problemsAt(problems, path, inRows)}>
      {() => (
        <Group
          numbers={[]}
          group={group}
          help={help}
          pathOf={(index) => (isLone ? path : [...path, group.mode, index])}
          onChange={(next) =>
            onChange(
              isLone && next.members.length === 1 ? next.members[0] : writeConditionGroup(next),
            )
          }
        />
      )}
    </Field>
  );
}

interface GroupProps {
  /** Its place in each group around it, from 1. */
  numbers: readonly number[];
  group: ConditionGroup;
  help: FieldHelp;
  pathOf(index: number): SettingPath;
  onChange(group: ConditionGroup): void;
}

function Group({ numbers, group, help, pathOf, onChange }: GroupProps) {
  const { mode, members } = group;
  const isInner = numbers.length > 0;
  const name = `group ${numbers.join(".")}`;
  const setMembers = (next: ConditionGroup["members"]) => onChange({ mode, members: next });
  const otherMode = mode === "all" ? "any" : "all";

  return (
    <>
      {(isInner || members.length > 1) && (
        <div className="flex items-center gap-1 *:first:flex-1">
          <Select
            aria-label={isInner ? `How many of ${name} must hold` : "How many must hold"}
            value={mode}
            onChange={() => onChange({ mode: otherMode, members })}
          >
            <option value="all">All of these hold</option>
            <option value="any">Any of these holds</option>
          </Select>
          {isInner && (
            <IconButton label={`Remove ${name}`} icon={X} onClick={() => setMembers([])} />
          )}
        </div>
      )}
      {members.map((member, index) => {
        const [path, place] = [pathOf(index), [...numbers, index + 1]];
        // A group goes with its last member: an empty one would hold always, or never.
        const replace = (next: typeof member | undefined) =>
          setMembers(next ? members.with(index, next) : members.toSpliced(index, 1));
        if (isCondition(member)) {
          const row = { path, number: place.join("."), condition: member, onChange: replace };
          return <ConditionRow key={index} {...row} {...help} />;
        }
        const inner = readConditionGroup(member) ?? { mode, members: [] };
        return (
          <fieldset
            key={index}
            aria-label={`Group ${place.join(".")}`}
            className="my-1 flex min-w-0 flex-col gap-1 border-accent/50 border-l-2 pl-2"
          >
            <Group
              numbers={place}
              group={inner}
              help={help}
              pathOf={(at) => [...path, inner.mode, at]}
              onChange={(next) => replace(writeConditionGroup(next))}
            />
          </fieldset>
        );
      })}
      <div className="flex flex-wrap gap-1">
        <Button icon={Plus} onClick={() => setMembers([...members, NEW_CONDITION])}>
          Add condition
        </Button>
        {members.length > 0 && numbers.length < MAX_ADDED_DEPTH && (
          <Button
            variant="quiet"
            icon={ListPlus}
            onClick={() => setMembers([...members, { [otherMode]: [NEW_CONDITION] }])}
          >
            Add group
          </Button>
        )}
      </div>
    </>
  );
}
