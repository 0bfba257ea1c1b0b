import { RotateCcw } from "lucide-react";
import { describeUsage } from "../../lib/runtime/describe-usage.ts";
import type { Given } from "../../lib/runtime/events.ts";
import { isFinished, type NodeRun } from "../../lib/runtime/run.ts";
import { DenialFix } from "../contract/denial-fix.tsx";
import { DataViewer } from "../data/data-view.tsx";
import { useIsOwner } from "../state/access.ts";
import { useIsPastVersion, useRuns, useSession } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { formatCost, formatPass } from "../ui/status.tsx";
import { LogPane } from "./log-pane.tsx";
import { NodeStream } from "./streams.tsx";
import { usePins } from "./use-pins.ts";

const GIVEN: Record<Given, string> = {
  mock: "Its pinned output: it did not run",
  kept: "Kept from an earlier run",
};

/** What a node did. `name` is its key in the run's `nodes`. */
export function StepDetails({ name, nodeRun }: { name: string; nodeRun: NodeRun }) {
  const { status, given, output, error, logs, port, attempts, durationMs, gasUsed } = nodeRun;
  const runId = useRuns((runs) => runs.run?.runId);
  const facts = [
    formatPass(nodeRun),
    given ? GIVEN[given] : formatCost(durationMs, gasUsed),
    nodeRun.usage && describeUsage(nodeRun.usage),
    attempts && `${attempts} attempts`,
    port && `left by ${port}`,
  ].filter(Boolean);

  return (
    <>
      <p className="text-faint text-xs empty:hidden">
        {status === "skipped" ? "It did not run." : facts.join(" · ")}
      </p>
      {error && (
        <Callout tone="error" title={error.code}>
          {error.message}
        </Callout>
      )}
      <DenialFix error={error} />
      <NodeStream name={name} hasOutput={output !== undefined} />
      {output !== undefined && <DataViewer label="Node output" value={output} runId={runId} />}
      {logs && (
        <LogPane
          key={name}
          label="Logs"
          lines={logs}
          from={name}
          className="max-h-48 rounded-md border bg-canvas"
        />
      )}
      <RerunButton name={name} />
    </>
  );
}

/** A real run, to recover with. It would pass over pins, so it is not offered beside them. */
function RerunButton({ name }: { name: string }) {
  const { runs, workbench } = useSession();
  const canRerun = useRuns(({ run }) => run !== undefined && isFinished(run.status) && !run.trial);
  const hasPins = usePins().length > 0;
  const isPast = useIsPastVersion();
  const isOwner = useIsOwner();
  if (!canRerun || hasPins || isPast || !isOwner) return null;

  function rerun() {
    workbench.setState({ runTab: "result" });
    void runs.getState().rerun(name);
  }

  return (
    <Button
      icon={RotateCcw}
      title="A real run, in which earlier nodes keep their outputs"
      onClick={rerun}
    >
      Run again from here
    </Button>
  );
}
