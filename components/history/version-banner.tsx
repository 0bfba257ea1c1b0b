import { History } from "lucide-react";
import { addressOfFlow } from "../shell/address.ts";
import { useGoToScreen } from "../shell/use-go-to-screen.ts";
import { useIsDevelopment } from "../state/access.ts";
import { useIsPastVersion, useProjectFlows, useSession, useVersions } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";

/** Says that a past version is on screen, and leads back from it. */
export function VersionBanner() {
  const { flowId, draft, showRun } = useSession();
  const goToScreen = useGoToScreen();
  const isGone = !useProjectFlows().some(({ id }) => id === flowId);
  const isOfGit = useVersions((versions) => versions.isOpen);
  const isDevelopment = useIsDevelopment();
  if (!useIsPastVersion() || isOfGit) return null;

  function backToFlow() {
    history.pushState(null, "", addressOfFlow(flowId));
    showRun(undefined);
  }

  return (
    <section
      aria-label="Past version"
      className="flex flex-none items-center gap-2 border-accent/30 border-b bg-accent/10 px-4 py-2 text-xs"
    >
      <History className="text-accent" />
      <p role="status" className="mr-auto">
        <strong className="font-medium">Read-only: the version that ran.</strong> The flow has{" "}
        {isGone ? "been deleted or renamed" : "changed"} since.
      </p>
      {isGone ? (
        <Button onClick={() => goToScreen("runs")}>All runs</Button>
      ) : (
        <>
          <Button
            variant="quiet"
            title="The current flow, with this run's values on it"
            onClick={() => draft.getState().showVersion(undefined)}
          >
            {isDevelopment ? "Edit with this run" : "Show it on the current flow"}
          </Button>
          <Button onClick={backToFlow}>Back to the current flow</Button>
        </>
      )}
    </section>
  );
}
