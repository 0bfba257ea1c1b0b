import { FileQuestion } from "lucide-react";
import { Canvas } from "../canvas/canvas.tsx";
import { OpenPicker } from "../commands/open-picker.tsx";
import { VersionBanner } from "../history/version-banner.tsx";
import { Inspector } from "../inspector/inspector.tsx";
import { RunPanel } from "../runs/run-panel.tsx";
import { mayRun, useAccess } from "../state/access.ts";
import { useDraft, useSession, useVersions } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { ErrorBoundary } from "../ui/error-boundary.tsx";
import { Loading, Placeholder } from "../ui/placeholder.tsx";
import { ComparisonBanner } from "../versions/comparison-banner.tsx";
import { UnlessUnreadable } from "../versions/unless-unreadable.tsx";
import { VersionsPanel } from "../versions/versions-panel.tsx";
import { BrokenFile } from "./broken-file.tsx";
import { SaveBanner } from "./save-banner.tsx";
import { Toolbar } from "./toolbar.tsx";

export function FlowScreen() {
  const { flowId } = useSession();
  // Each save brings a new view, which must not draw the whole screen again.
  const isLoaded = useDraft(({ view }) => view !== undefined);
  const broken = useDraft(({ view }) => (view?.flow ? undefined : view));
  const loadError = useDraft((draft) => draft.loadError);
  const refresh = useDraft((draft) => draft.refresh);
  // What is half typed or half dragged in one version must not reach another.
  const revision = useDraft((draft) => draft.version?.revision);
  const showsVersions = useVersions((versions) => versions.isOpen);
  const isComparing = useVersions((versions) => versions.shown !== undefined);
  const hasRuns = mayRun(useAccess(), flowId);

  if (!isLoaded) {
    if (loadError === undefined) return <Loading>Loading the flow…</Loading>;
    return (
      <Placeholder icon={FileQuestion} title={`“${flowId}” could not be opened`}>
        <p>{loadError}</p>
        <Button onClick={refresh}>Try again</Button>
      </Placeholder>
    );
  }

  if (broken && !showsVersions) return <BrokenFile view={broken} />;

  return (
    <>
      {!broken && <Toolbar />}
      <SaveBanner />
      <VersionBanner />
      <ComparisonBanner />
      <div className="flex min-h-0 flex-1">
        <div className="flex min-w-0 flex-1 flex-col">
          <ErrorBoundary what="The canvas" className="flex-1">
            <UnlessUnreadable>
              {broken ? <BrokenFile view={broken} /> : <Canvas key={revision} />}
            </UnlessUnreadable>
          </ErrorBoundary>
          <ErrorBoundary what="The run panel" className="h-56 flex-none border-t bg-panel">
            {!broken && !isComparing && hasRuns && <RunPanel />}
          </ErrorBoundary>
        </div>
        <ErrorBoundary what="The inspector" className="w-76 flex-none border-l bg-panel">
          {showsVersions ? <VersionsPanel /> : <Inspector key={revision} />}
        </ErrorBoundary>
      </div>
      <OpenPicker />
    </>
  );
}
