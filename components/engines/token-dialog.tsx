import type { EngineView } from "../../lib/gateway/engine-protocol.ts";
import { ShownOnceDialog } from "../dialogs/shown-once-dialog.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { useEnginesApi } from "./engines-api.ts";

interface TokenDialogProps {
  engine: EngineView;
  token: string;
  onClose(): void;
}

export function TokenDialog({ engine, token, onClose }: TokenDialogProps) {
  const { command } = useEnginesApi();
  return (
    <ShownOnceDialog
      title={`Start “${engine.name}”`}
      description="Run the command on the machine that is to do the work, in a folder where nextviz is installed."
      warning="Whoever has the token can take this engine's jobs. If you lose it, reset it."
      onClose={onClose}
    >
      <CopyField
        label="Command"
        text={`NEXTVIZ_ENGINE_TOKEN=${token} ${command}`}
        hint="It allows only sandboxed commands. Add --help to see how to allow more."
      />
      <CopyField label="Token" text={token} />
    </ShownOnceDialog>
  );
}
