import { Download } from "lucide-react";
import { useCallback } from "react";
import { writeFlow } from "../../lib/flow/write-flow.ts";
import type { Commit, VersionComparison } from "../../lib/server/editor/version-protocol.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { Part } from "../assistant/draft-summary.tsx";
import { FlowChanges, isUnchanged } from "../assistant/flow-changes.tsx";
import { PermissionChanges } from "../assistant/permission-changes.tsx";
import { TaskDialog } from "../dialogs/task-dialog.tsx";
import { announcingFailure } from "../flows/flow-commands.ts";
import { download } from "../flows/transfer.ts";
import { useProject, useSession, useVersions } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { ProblemList } from "../ui/problem-list.tsx";
import { WhenLoaded } from "../ui/when-loaded.tsx";
import { restoreVersion } from "./version-commands.ts";
import { VersionNotes } from "./version-notes.tsx";
import { readComparison } from "./versions-store.ts";

/** Always compares with the flow as it is now, whatever the canvas compares with. */
export function RestoreDialog({ commit }: { commit: Commit }) {
  const project = useProject((state) => state);
  const session = useSession();
  const { flowId, versions } = session;
  const { http } = project.api;
  const fileRevision = useVersions(({ shown }) => shown?.file.revision);
  const isReadable = useVersions(({ shown }) => shown?.file.isReadable);
  const loaded = useLoaded(
    useCallback(
      () => readComparison(http, flowId, commit.hash, "now"),
      [http, flowId, commit.hash, fileRevision],
    ),
  );
  const { value } = loaded;

  return (
    <TaskDialog
      title={`Restore ${commit.shortHash}: ${commit.subject}`}
      description={
        isReadable
          ? "It replaces the flow as one edit, which Undo takes back. Nothing is committed."
          : "It replaces the file, and keeps a copy beside it. Nothing is committed."
      }
      size="wide"
      submitLabel="Restore"
      onSubmit={value?.review && (() => restoreVersion(project, session, value))}
      onClose={() => versions.setState({ isRestoring: false })}
    >
      <WhenLoaded loaded={loaded} what="the changes">
        {(comparison) => <Consequences comparison={comparison} />}
      </WhenLoaded>
    </TaskDialog>
  );
}

function Consequences({ comparison }: { comparison: VersionComparison }) {
  const { review, file } = comparison;
  return (
    <section
      aria-label="What restoring does"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard
      tabIndex={0}
      className="wrap-anywhere relative flex flex-col gap-4 overflow-y-auto rounded-lg border p-3 text-muted"
    >
      {file.isUncommitted && file.isReadable && <UncommittedWork />}
      <VersionNotes shown={comparison} />
      {review && (
        <>
          <Part title="What it may do">
            <PermissionChanges review={review} />
          </Part>
          {review.problems.length > 0 && (
            <Part title="Problems that it brings">
              <ProblemList problems={review.problems} />
            </Part>
          )}
          <Part title="Changes to the flow as it is now">
            {isUnchanged(review.diff) ? (
              <p>Nothing that affects a run changes. Positions and notes are restored too.</p>
            ) : (
              <FlowChanges diff={review.diff} />
            )}
          </Part>
        </>
      )}
    </section>
  );
}

function UncommittedWork() {
  const project = useProject((state) => state);
  const { flowId } = useSession();

  async function keepCopy() {
    const { flow } = await project.api.readFlow(flowId);
    if (!flow) throw new Error("The file cannot be read as a flow now.");
    download(`${flowId}.json`, writeFlow(flow));
  }

  return (
    <Callout tone="warning" title="This replaces uncommitted changes">
      <p className="mb-1.5 text-ink">
        Git has no copy of them, and Undo brings them back only until this page is closed. To keep
        them, commit first or take a copy.
      </p>
      <Button icon={Download} onClick={() => announcingFailure(project, keepCopy())}>
        Download the flow as it is now
      </Button>
    </Callout>
  );
}
