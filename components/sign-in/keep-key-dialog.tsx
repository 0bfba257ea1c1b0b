import { useState } from "react";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { Field } from "../ui/field.tsx";
import { Input } from "../ui/inputs.tsx";
import { type Key, type KeyVault, SHORTEST_PASSPHRASE } from "./key-vault.ts";
import type { WalletCode } from "./load-wallet-code.ts";
import { PassphraseField } from "./passphrase-field.tsx";

const WORDS = {
  make: {
    title: "Make a key",
    description: "It has a new address, which can do nothing until an owner lets it.",
    submitLabel: "Make key",
  },
  import: {
    title: "Import a key",
    description: "Such as one from “nextviz key owner”. Do not import a key that holds funds.",
    submitLabel: "Import and sign in",
  },
};

interface KeepKeyDialogProps {
  verb: keyof typeof WORDS;
  code: WalletCode;
  vault: KeyVault;
  onKept(key: Key): void;
  onClose(): void;
}

export function KeepKeyDialog({ verb, code, vault, onKept, onClose }: KeepKeyDialogProps) {
  const [secret, setSecret] = useState("");
  const [passphrase, setPassphrase] = useState("");
  const [repeated, setRepeated] = useState("");

  async function keep() {
    const key = verb === "make" ? code.makeKey() : code.readKey(secret);
    if (passphrase !== repeated) throw new Error("The two passphrases differ. Type them again.");
    await vault.keep(key, passphrase);
    onKept(key);
  }

  return (
    <TaskDialog {...WORDS[verb]} onSubmit={keep} onClose={onClose}>
      {verb === "import" && (
        <Field label="Private key or recovery phrase">
          {(attributes) => (
            <Input
              {...attributes}
              type="password"
              required
              value={secret}
              onChange={({ target }) => setSecret(target.value)}
            />
          )}
        </Field>
      )}
      <PassphraseField
        isNew
        label="New passphrase"
        hint={`At least ${SHORTEST_PASSPHRASE} characters. Nobody can reset it.`}
        value={passphrase}
        onChange={setPassphrase}
      />
      <PassphraseField isNew label="Passphrase again" value={repeated} onChange={setRepeated} />
    </TaskDialog>
  );
}
