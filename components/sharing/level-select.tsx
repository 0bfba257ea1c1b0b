import { SHARE_LEVELS, type ShareLevel } from "../../lib/gateway/share-protocol.ts";
import type { ControlAttributes } from "../ui/field.tsx";
import { Select } from "../ui/inputs.tsx";

export const LEVELS: Record<ShareLevel, { label: string; allows: string }> = {
  view: { label: "View", allows: "They can read this flow, and nothing else." },
  "view-run": {
    label: "View and run",
    allows: "They can read and run it, with this project's secrets, and see their own runs.",
  },
  "view-edit-run": {
    label: "View, edit and run",
    allows:
      "They can read and run it. In development they can change it too, and so run code of their own.",
  },
};

interface LevelSelectProps extends ControlAttributes {
  level: ShareLevel;
  onChange(level: ShareLevel): void;
}

export function LevelSelect({ level, onChange, ...attributes }: LevelSelectProps) {
  return (
    <Select
      {...attributes}
      value={level}
      onChange={({ target }) => onChange(SHARE_LEVELS[target.selectedIndex] ?? level)}
    >
      {SHARE_LEVELS.map((each) => (
        <option key={each} value={each}>
          {LEVELS[each].label}
        </option>
      ))}
    </Select>
  );
}
