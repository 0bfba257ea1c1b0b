import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Callout } from "../ui/callout.tsx";
import type { KeptKey, KeyVault } from "./key-vault.ts";

interface ForgetKeyDialogProps {
  vault: KeyVault;
  kept: KeptKey;
  onClose(): void;
}

export function ForgetKeyDialog({ vault, kept, onClose }: ForgetKeyDialogProps) {
  return (
    <TaskDialog
      title="Forget this key?"
      description={`This erases ${kept.address ? `the key of ${kept.address}` : "the key"} from this browser.`}
      submitLabel="Forget key"
      onSubmit={async () => vault.forget(kept)}
      onClose={onClose}
    >
      <Callout tone="warning" title="The server has no copy.">
        Without a backup, you can never sign in as this address again.
      </Callout>
    </TaskDialog>
  );
}
