import { Download } from "lucide-react";
import { useState } from "react";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { download } from "../flows/transfer.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { Dialog } from "../ui/dialog.tsx";
import type { Key, KeyVault } from "./key-vault.ts";
import { PassphraseField } from "./passphrase-field.tsx";

interface BackupDialogProps {
  of: Key;
  onSignIn(): void;
  onClose(): void;
}

export function BackupDialog({ of: { address, secret }, onSignIn, onClose }: BackupDialogProps) {
  const kind = secret.startsWith("0x") ? "Private key" : "Recovery phrase";
  const backup = `NextViz key for ${location.host}\n\nAddress: ${address}\n${kind}: ${secret}\n`;
  const save = () => download(`nextviz-key-${address.slice(0, 10)}.txt`, backup, "text/plain");

  function signIn() {
    onClose();
    onSignIn();
  }

  return (
    <Dialog
      title="Back up your key"
      description="If you forget the passphrase or clear this site's data, only a backup brings the key back."
      size="wide"
      isSticky
      onClose={onClose}
    >
      <div className="flex flex-col gap-3 text-xs">
        <CopyField label={kind} text={secret} />
        <Callout tone="warning">
          The backup is not encrypted, and whoever has it can sign in as you. Keep it in a password
          manager, or on paper.
        </Callout>
        <CopyField
          label="Address"
          text={address}
          hint="This is no secret. An owner shares with it, or lists it in NEXTVIZ_OWNER."
        />
        <div className="mt-2 flex justify-end gap-2">
          <Button icon={Download} onClick={save}>
            Download backup
          </Button>
          <Button variant="primary" onClick={signIn}>
            Sign in
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

interface RevealBackupDialogProps {
  vault: KeyVault;
  onUnlocked(key: Key): void;
  onClose(): void;
}

export function RevealBackupDialog({ vault, onUnlocked, onClose }: RevealBackupDialogProps) {
  const [passphrase, setPassphrase] = useState("");
  return (
    <TaskDialog
      title="Show the backup"
      description="The key will be on the screen, so check who can see it."
      submitLabel="Show"
      onSubmit={async () => onUnlocked(await vault.unlock(passphrase))}
      onClose={onClose}
    >
      <PassphraseField value={passphrase} onChange={setPassphrase} />
    </TaskDialog>
  );
}
