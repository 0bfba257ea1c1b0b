import { useState } from "react";
import type { ShareLevel, ShareLink } from "../../lib/gateway/share-protocol.ts";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Field } from "../ui/field.tsx";
import { LineField } from "../ui/line-field.tsx";
import { LEVELS, LevelSelect } from "./level-select.tsx";

interface LinkDialogProps {
  /** The link whose level is changed. With none, one is made. */
  link?: ShareLink;
  onSubmit(level: ShareLevel, name: string): Promise<void>;
  onClose(): void;
}

export function LinkDialog({ link, onSubmit, onClose }: LinkDialogProps) {
  const [name, setName] = useState(link?.link_name ?? "");
  const [level, setLevel] = useState<ShareLevel>(link?.permission_level ?? "view");

  return (
    <TaskDialog
      title={link ? `Change “${link.link_name}”` : "New access link"}
      description={
        link
          ? "The change applies at once to everyone who has the link."
          : "Anyone who has the link can sign in and use it."
      }
      submitLabel={link ? "Change level" : "Create link"}
      onSubmit={name.trim() ? () => onSubmit(level, name.trim()) : undefined}
      onClose={onClose}
    >
      {!link && (
        <LineField label="Name" placeholder="Support team" value={name} onChange={setName} />
      )}
      <Field label="Level" hint={LEVELS[level].allows}>
        {(attributes) => <LevelSelect {...attributes} level={level} onChange={setLevel} />}
      </Field>
    </TaskDialog>
  );
}
