import { flowIdFromName } from "../../../lib/flow/flow-id.ts";
import type { Finding } from "../../../lib/flow/problem.ts";
import type { ListedModule } from "../../../lib/server/editor/module-protocol.ts";
import { Field } from "../../ui/field.tsx";
import { LineField } from "../../ui/line-field.tsx";
import { EmojiPicker } from "./emoji-picker.tsx";
import { findingsAt, type ModuleDraft } from "./module-draft.ts";

interface IdentityFieldsProps {
  draft: ModuleDraft;
  saved: ListedModule | undefined;
  findings: readonly Finding[];
  onChange(changes: Partial<ModuleDraft>): void;
}

export function IdentityFields({ draft, saved, findings, onChange }: IdentityFieldsProps) {
  const idFollowsName = !saved && draft.id === flowIdFromName(draft.name);
  const isRenamed = saved !== undefined && draft.id !== saved.id;
  return (
    <>
      <div className="grid grid-cols-[1fr_1fr_4.5rem] gap-3">
        <LineField
          label="Name"
          placeholder="Tax calculator"
          problems={findingsAt(findings, "name")}
          value={draft.name}
          onChange={(name) =>
            onChange({ name, ...(idFollowsName && { id: flowIdFromName(name) }) })
          }
        />
        <LineField
          label="Id"
          placeholder="tax-calculator"
          hint={isRenamed ? "Its file is renamed, and the flows that use it follow." : undefined}
          problems={findingsAt(findings, "id")}
          isCode
          value={draft.id}
          onChange={(id) => onChange({ id: id.trim() })}
        />
        <Field label="Emoji">
          {(attributes) => (
            <EmojiPicker
              {...attributes}
              value={draft.icon}
              onChange={(icon) => onChange({ icon })}
            />
          )}
        </Field>
      </div>
      <LineField
        label="Description"
        placeholder="What it does, in a sentence"
        value={draft.description}
        onChange={(description) => onChange({ description })}
      />
    </>
  );
}
