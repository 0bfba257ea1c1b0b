import { useMemo, useState } from "react";
import type { EditorProps } from "../lib/server/editor-protocol.ts";
import { createEditorApi } from "./api/editor-api.ts";
import { EditorRoot } from "./shell/editor-root.tsx";
import { UnlockForm } from "./shell/unlock-form.tsx";
import { Workspace } from "./shell/workspace.tsx";
import { AccessContext } from "./state/access.ts";

export { DeployedEditor } from "./deployed/deployed-editor.tsx";

export function Editor({ apiPath, locked, actions, hasGateway = true }: EditorProps) {
  const [api] = useState(() => createEditorApi(apiPath, actions));
  const access = useMemo(() => ({ hasGateway }), [hasGateway]);
  return (
    <EditorRoot>
      {locked ? (
        <UnlockForm unlock={actions.unlockEditor} />
      ) : (
        <AccessContext value={access}>
          <Workspace api={api} />
        </AccessContext>
      )}
    </EditorRoot>
  );
}
