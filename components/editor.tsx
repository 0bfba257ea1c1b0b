import { useMemo } from "react";
import type { EditorProps } from "../lib/server/editor-protocol.ts";
import { EditorRoot } from "./shell/editor-root.tsx";
import { UnlockForm } from "./shell/unlock-form.tsx";
import { Workspace } from "./shell/workspace.tsx";
import { AccessContext } from "./state/access.ts";

export function Editor({ apiPath, locked, actions, hasGateway = true }: EditorProps) {
  const access = useMemo(() => ({ hasGateway }), [hasGateway]);
  return (
    <EditorRoot>
      {locked ? (
        <UnlockForm unlock={actions.unlockEditor} />
      ) : (
        <AccessContext value={access}>
          <Workspace apiPath={apiPath} actions={actions} />
        </AccessContext>
      )}
    </EditorRoot>
  );
}
