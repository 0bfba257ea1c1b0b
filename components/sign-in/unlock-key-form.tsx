import { LoaderCircle } from "lucide-react";
import { useState } from "react";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { type KeptKey, UNREADABLE } from "./key-vault.ts";
import { PassphraseField } from "./passphrase-field.tsx";
import { type Attempt, KEY_SOURCE } from "./signer.ts";

interface UnlockKeyFormProps {
  kept: KeptKey;
  attempt: Attempt;
  onUnlock(passphrase: string): void;
  onBackUp(): void;
  onForget(): void;
}

export function UnlockKeyForm({ kept, attempt, onUnlock, onBackUp, onForget }: UnlockKeyFormProps) {
  const [passphrase, setPassphrase] = useState("");
  const isBusy = attempt.busyWith === KEY_SOURCE;

  if (kept.address === undefined) {
    return (
      <>
        <Callout tone="error">{UNREADABLE}</Callout>
        <Button onClick={onForget}>Forget key…</Button>
      </>
    );
  }
  return (
    <form
      className="flex flex-col gap-3"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) onUnlock(passphrase);
      }}
    >
      <CopyField label="Address" text={kept.address} />
      <PassphraseField autoFocus value={passphrase} onChange={setPassphrase} />
      {attempt.failure?.source === KEY_SOURCE && (
        <Callout tone="error" urgent>
          {attempt.failure.message}
        </Callout>
      )}
      <div className="flex gap-1">
        <Button type="submit" variant="primary" aria-busy={isBusy}>
          {isBusy && <LoaderCircle className="motion-safe:animate-spin" />}
          Unlock and sign in
        </Button>
        <span className="flex-1" />
        <Button variant="quiet" onClick={onBackUp}>
          Back up…
        </Button>
        <Button variant="quiet" onClick={onForget}>
          Forget key…
        </Button>
      </div>
    </form>
  );
}
