import { ServerCrash } from "lucide-react";
import { useState } from "react";
import type { Viewer } from "../../lib/server/editor/viewer-protocol.ts";
import type { EditorProps } from "../../lib/server/editor-protocol.ts";
import type { EditorApi } from "../api/editor-api.ts";
import { EditorRoot } from "../shell/editor-root.tsx";
import { Workspace } from "../shell/workspace.tsx";
import { SignIn } from "../sign-in/sign-in.tsx";
import { AccessContext } from "../state/access.ts";
import { Button } from "../ui/button.tsx";
import { Loading, Placeholder } from "../ui/placeholder.tsx";
import { Account } from "./account.tsx";
import { LinkRefusal } from "./link-refusal.tsx";
import { NothingShared } from "./nothing-shared.tsx";
import { useVisit } from "./use-visit.ts";

type DeployedProps = Pick<EditorProps, "apiPath" | "actions">;

/** The editor of a deployed app. Its page is the same for everyone, and holds nothing of the project. */
export function DeployedEditor(props: DeployedProps) {
  return (
    <EditorRoot>
      <Entrance {...props} />
    </EditorRoot>
  );
}

function Entrance({ apiPath, actions }: DeployedProps) {
  const { api, visit, error, linkRefusal, reload } = useVisit(apiPath, actions);

  if (!visit) {
    if (error === undefined) return <Loading>Loading…</Loading>;
    return (
      <Placeholder icon={ServerCrash} title="NextViz could not be opened">
        <p>{error}</p>
        <Button onClick={reload}>Try again</Button>
      </Placeholder>
    );
  }
  const { hasOwner, viewer } = visit;
  if (!viewer) return <SignIn http={api.http} hasOwner={hasOwner} onSignedIn={reload} />;
  return (
    <>
      {/* All that was loaded goes with the authority by which it was loaded. */}
      <SignedIn
        key={JSON.stringify([viewer.address, viewer.isOwner, viewer.shares])}
        api={api}
        viewer={viewer}
        onSignedOut={reload}
      />
      {linkRefusal !== undefined && <LinkRefusal reason={linkRefusal} />}
    </>
  );
}

interface SignedInProps {
  api: EditorApi;
  viewer: Viewer;
  onSignedOut(): void;
}

function SignedIn({ api, viewer, onSignedOut }: SignedInProps) {
  const [access] = useState({ hasGateway: true, viewer });
  const account = { http: api.http, viewer, onSignedOut };
  const hasAnything = viewer.isOwner || viewer.hasEngines || viewer.shares.length > 0;

  if (!hasAnything) return <NothingShared {...account} />;
  return (
    <AccessContext value={access}>
      <Workspace api={api} account={<Account {...account} />} />
    </AccessContext>
  );
}
