import { useStore } from "zustand";
import { describeUsage } from "../../lib/runtime/describe-usage.ts";
import { awaitedEngineOf, type Run } from "../../lib/runtime/run.ts";
import { DenialFix } from "../contract/denial-fix.tsx";
import { DataViewer } from "../data/data-view.tsx";
import { useIsDevelopment } from "../state/access.ts";
import { useRuns, useSession } from "../state/hooks.ts";
import { Callout } from "../ui/callout.tsx";
import { Moment } from "../ui/moment.tsx";
import { Loading } from "../ui/placeholder.tsx";
import { formatCost, Status } from "../ui/status.tsx";
import { Approvals } from "./approvals.tsx";
import { SaveAsCase } from "./save-as-case.tsx";
import { RunStreams } from "./streams.tsx";
import { TrialNote } from "./trial-note.tsx";

export function RunResult() {
  const run = useRuns((runs) => runs.run);
  const pinError = useStore(useSession().pins, (pins) => pins.error);
  const error = useRuns((runs) => runs.error) ?? pinError;
  const isStarting = useRuns((runs) => runs.isStarting);
  const isAskedFor = useRuns((runs) => runs.runId !== undefined);

  if (isStarting) return <Loading>Starting the run…</Loading>;
  if (!run && error === undefined) {
    if (isAskedFor) return <Loading>Loading the run…</Loading>;
    return (
      <p className="grid h-full place-items-center p-4 text-center text-faint text-xs">
        Press Run to try the flow with this payload.
      </p>
    );
  }
  return (
    <div className="flex max-h-full flex-col gap-2 p-3">
      {error !== undefined && (
        <Callout tone="error" urgent>
          {error}
        </Callout>
      )}
      {run && <Outcome run={run} />}
    </div>
  );
}

function Outcome({ run }: { run: Run }) {
  const { reveal } = useSession();
  const isDevelopment = useIsDevelopment();
  const asking = useRuns((runs) => runs.asking);
  const { finishedAt, startedAt, error } = run;
  const durationMs = finishedAt ? Date.parse(finishedAt) - Date.parse(startedAt) : undefined;
  const engine = awaitedEngineOf(run);
  const culprit = error?.nodeId;

  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2 text-xs">
        <output aria-label="Run status" className="flex">
          <Status status={run.status} />
        </output>
        <span className="flex-none text-faint">{formatCost(durationMs, run.gasUsed)}</span>
        {run.usage && <span className="flex-none text-faint">{describeUsage(run.usage)}</span>}
        <span className="min-w-0 flex-auto select-all truncate text-right font-mono text-2xs text-faint">
          {run.runId}
        </span>
        {isDevelopment && <SaveAsCase key={run.runId} run={run} />}
      </div>
      <TrialNote run={run} />
      {run.wakeAt && (
        <p className="text-faint text-xs">
          It goes on by itself at <Moment time={run.wakeAt} />.
        </p>
      )}
      {engine && (
        <Callout tone="warning">
          Waiting for the engine “{engine}”, which is offline. The run goes on when it connects.
        </Callout>
      )}
      {run.status === "running" && <RunStreams />}
      {run.status === "succeeded" && (
        <DataViewer label="Run output" value={run.output} runId={run.runId} />
      )}
      {error && (
        <Callout tone="error" title={error.code}>
          <p>{error.message}</p>
          {culprit !== undefined && (
            <button
              type="button"
              className="mt-1 text-muted underline"
              onClick={() => reveal(culprit)}
            >
              Show {culprit}
            </button>
          )}
        </Callout>
      )}
      <DenialFix error={error} scrollsIntoView />
      <Approvals asking={asking} />
    </>
  );
}
