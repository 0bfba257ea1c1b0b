import { Import, Plus } from "lucide-react";
import { useTask } from "../dialogs/use-task.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { BackupDialog, RevealBackupDialog } from "./backup-dialog.tsx";
import { ForgetKeyDialog } from "./forget-key-dialog.tsx";
import { KeepKeyDialog } from "./keep-key-dialog.tsx";
import type { KeptKey, Key } from "./key-vault.ts";
import type { WalletCode } from "./load-wallet-code.ts";
import { type Attempt, KEY_SOURCE } from "./signer.ts";
import { UnlockKeyForm } from "./unlock-key-form.tsx";
import { useKeyVault } from "./use-key-vault.ts";

type Task =
  | { verb: "make" | "import" | "reveal" }
  | { verb: "back up"; key: Key }
  | { verb: "forget"; kept: KeptKey };

export function BrowserKey({ code, attempt }: { code: WalletCode; attempt: Attempt }) {
  const opened = useKeyVault();
  const { task, setTask, endTask: onClose } = useTask<Task>();
  if ("obstacle" in opened) return <Callout tone="warning">{opened.obstacle}</Callout>;

  const { vault } = opened;
  const kept = vault.kept();
  const backUp = (key: Key) => setTask({ verb: "back up", key });
  const signIn = (getKey: () => Key | Promise<Key>) =>
    void attempt.start(KEY_SOURCE, async () => code.signerOfKey(await getKey()));

  return (
    <>
      {kept ? (
        <UnlockKeyForm
          kept={kept}
          attempt={attempt}
          onUnlock={(passphrase) => signIn(() => vault.unlock(passphrase))}
          onBackUp={() => setTask({ verb: "reveal" })}
          onForget={() => setTask({ verb: "forget", kept })}
        />
      ) : (
        <>
          <p className="text-muted">
            It is kept here, encrypted under a passphrase, and is never sent anywhere.
          </p>
          <div className="flex gap-2">
            <Button icon={Import} data-takes-lost-focus onClick={() => setTask({ verb: "import" })}>
              Import a key
            </Button>
            <Button icon={Plus} onClick={() => setTask({ verb: "make" })}>
              Make a key
            </Button>
          </div>
        </>
      )}
      {task?.verb === "make" && (
        <KeepKeyDialog {...{ code, vault, onClose }} verb="make" onKept={backUp} />
      )}
      {task?.verb === "import" && (
        <KeepKeyDialog
          {...{ code, vault, onClose }}
          verb="import"
          onKept={(key) => signIn(() => key)}
        />
      )}
      {task?.verb === "reveal" && (
        <RevealBackupDialog {...{ vault, onClose }} onUnlocked={backUp} />
      )}
      {task?.verb === "back up" && (
        <BackupDialog of={task.key} onSignIn={() => signIn(() => task.key)} onClose={onClose} />
      )}
      {task?.verb === "forget" && <ForgetKeyDialog {...{ vault, onClose }} kept={task.kept} />}
    </>
  );
}
