import { Pause, Play, Square, StepForward } from "lucide-react";
import { isFinished } from "../../lib/runtime/run.ts";
import { useIsOwner } from "../state/access.ts";
import { useCanRun, useProject, useRuns, useSession } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { startRun } from "./next-run.ts";

export function RunControls() {
  const session = useSession();
  const nodeTypes = useProject((project) => project.nodeTypes);
  const status = useRuns(({ run }) => run?.status);
  const isPausing = useRuns((runs) => runs.isPausing);
  const canRun = useCanRun();
  const isOwner = useIsOwner();
  const command = useRuns((runs) => runs.command);

  return (
    <>
      {status !== undefined && !isFinished(status) && (
        <>
          {isOwner && status === "paused" && (
            <Button icon={StepForward} onClick={() => command("resume")}>
              Resume
            </Button>
          )}
          {isOwner && status !== "paused" && (
            <Button icon={Pause} disabled={isPausing} onClick={() => command("pause")}>
              {isPausing ? "Pausing…" : "Pause"}
            </Button>
          )}
          <Button icon={Square} onClick={() => command("cancel")}>
            Stop
          </Button>
        </>
      )}
      {/* A run may wait for months, so only one that is at work holds up the next. */}
      {canRun && (
        <Button
          variant="primary"
          icon={Play}
          title="Run (Ctrl or ⌘ + Enter)"
          disabled={status === "running"}
          onClick={() => startRun(session, nodeTypes)}
        >
          Run
        </Button>
      )}
    </>
  );
}
