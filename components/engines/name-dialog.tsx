import { useState } from "react";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import type { DialogProps } from "../ui/dialog.tsx";
import { LineField } from "../ui/line-field.tsx";

interface NameDialogProps extends DialogProps {
  submitLabel: string;
  startsAs?: string;
  onSubmit(name: string): Promise<void>;
}

export function NameDialog({ startsAs = "", onSubmit, ...frame }: NameDialogProps) {
  const [typed, setTyped] = useState(startsAs);
  const name = typed.trim();
  return (
    <TaskDialog {...frame} onSubmit={name ? () => onSubmit(name) : undefined}>
      <LineField label="Name" placeholder="Office server" value={typed} onChange={setTyped} />
    </TaskDialog>
  );
}
