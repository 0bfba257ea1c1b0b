import { ServerCrash, Workflow } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { EditorApi } from "../api/editor-api.ts";
import { AssistantDialog } from "../assistant/assistant-dialog.tsx";
import { AddFlowDialog } from "../dialogs/add-flow-dialog.tsx";
import { FlowList } from "../flows/flow-list.tsx";
import { OpenBuilder } from "../modules/open-builder.tsx";
import { Palette } from "../palette/palette.tsx";
import { OpenedLink } from "../share/opened-link.tsx";
import { isOwner, useAccess, useIsDevelopment } from "../state/access.ts";
import { ProjectContext, SessionContext, useProject } from "../state/hooks.ts";
import { createProjectStore } from "../state/project-store.ts";
import { Button } from "../ui/button.tsx";
import { ErrorBoundary } from "../ui/error-boundary.tsx";
import { Loading, Placeholder } from "../ui/placeholder.tsx";
import { Announcements } from "./announcements.tsx";
import { FlowScreen } from "./flow-screen.tsx";
import { ScreenLinks } from "./screen-links.tsx";
import { ScreenPage } from "./screen-page.tsx";
import { screensFor } from "./screens.ts";
import { useAddressSync } from "./use-address-sync.ts";
import { useProjectSync } from "./use-project-sync.ts";

interface WorkspaceProps {
  api: EditorApi;
  /** Stands at the foot of the side bar. */
  account?: ReactNode;
}

export function Workspace({ api, account }: WorkspaceProps) {
  const [store] = useState(() => createProjectStore(api));
  useProjectSync(store);
  useAddressSync(store);
  return (
    <ProjectContext value={store}>
      <ErrorBoundary what="The editor">
        <ProjectScreen account={account} />
        {!api.isDeployed && (
          <>
            <OpenBuilder />
            <OpenedLink />
            <AssistantDialog />
          </>
        )}
      </ErrorBoundary>
      <Announcements />
    </ProjectContext>
  );
}

function ProjectScreen({ account }: Pick<WorkspaceProps, "account">) {
  const name = useProject((project) => project.view?.name);
  const loadError = useProject((project) => project.loadError);
  const refresh = useProject((project) => project.refresh);
  const session = useProject((project) => project.current);
  const screenId = useProject((project) => project.screenId);
  const access = useAccess();
  const screens = screensFor(access);
  const hasFlows = isOwner(access) || Boolean(access.viewer?.shares.length);
  const screen = screens.find(({ id }) => id === screenId) ?? (hasFlows ? undefined : screens[0]);

  if (name === undefined) {
    if (loadError === undefined) return <Loading>Loading the project…</Loading>;
    return (
      <Placeholder icon={ServerCrash} title="The project could not be loaded">
        <p>{loadError}</p>
        <Button onClick={refresh}>Try again</Button>
      </Placeholder>
    );
  }

  return (
    <SessionContext value={session}>
      <div className="flex h-full min-h-[480px] min-w-[900px]">
        <div className="flex w-48 flex-none flex-col border-r bg-panel xl:w-56">
          <header className="flex h-12 flex-none items-center gap-2 border-b px-3">
            <span className="grid size-6 flex-none place-items-center rounded-md bg-ink text-canvas">
              <Workflow />
            </span>
            <span className="font-semibold">NextViz</span>
            <span className="truncate text-faint text-xs">{name}</span>
          </header>
          <ErrorBoundary what="The flows" className="flex-1">
            {hasFlows && <FlowList />}
          </ErrorBoundary>
          {session && !screen && (
            <ErrorBoundary what="The palette" className="flex-1">
              <Palette />
            </ErrorBoundary>
          )}
          <ScreenLinks screens={screens} shownId={screen?.id} />
          {account}
        </div>
        <main className="flex min-w-0 flex-1 flex-col">
          <ErrorBoundary key={screen ? `screen ${screen.id}` : session?.flowId} what="This page">
            {screen && <ScreenPage screen={screen} />}
            {!screen && (session ? <FlowScreen key={session.flowId} /> : <NoFlows />)}
          </ErrorBoundary>
        </main>
      </div>
    </SessionContext>
  );
}

function NoFlows() {
  const [isAdding, setAdding] = useState(false);
  if (!useIsDevelopment()) return <Placeholder icon={Workflow} title="No flows to show" />;
  return (
    <Placeholder icon={Workflow} title="No flows yet">
      <p>Each flow is a JSON file in your project's flows folder.</p>
      <Button variant="primary" onClick={() => setAdding(true)}>
        Add your first flow
      </Button>
      {isAdding && <AddFlowDialog onClose={() => setAdding(false)} />}
    </Placeholder>
  );
}
