import { useEffect, useMemo, useState } from "react";
import { describeUsage } from "../../../lib/runtime/describe-usage.ts";
import type { Run } from "../../../lib/runtime/run.ts";
import { useRuns } from "../../state/hooks.ts";
import { Loading } from "../../ui/placeholder.tsx";
import { Tabs } from "../../ui/tabs.tsx";
import { formatCount, formatDuration } from "../format.ts";
import { AuditTrail } from "./audit-trail.tsx";
import { readTimeline } from "./read-timeline.ts";
import { ScaleContext } from "./span-row.tsx";
import { Waterfall } from "./waterfall.tsx";

export function Timeline() {
  const run = useRuns((runs) => runs.run);
  const error = useRuns((runs) => runs.error);
  const isComing = useRuns((runs) => runs.isStarting || runs.runId !== undefined);

  if (run) return <RunTimeline key={run.runId} run={run} />;
  if (isComing && error === undefined) return <Loading>Loading the run…</Loading>;
  return (
    <p className="grid h-full place-items-center p-4 text-center text-faint text-xs">
      {error ?? "Run the flow, or open a past run, to see its steps in time."}
    </p>
  );
}

function RunTimeline({ run }: { run: Run }) {
  const { status, startedAt, finishedAt, gasUsed, usage, audit } = run;
  const events = useRuns((runs) => runs.events);
  const choosePass = useRuns((runs) => runs.choosePass);
  const [part, setPart] = useState<"steps" | "audit">("steps");
  const steps = useMemo(() => readTimeline(events, status), [events, status]);
  const scale = {
    start: Date.parse(startedAt),
    end: finishedAt ? Date.parse(finishedAt) : Date.now(),
  };

  // Nothing else on screen could undo the choice.
  useEffect(() => () => choosePass([]), [choosePass]);

  const denied = audit.filter(({ allowed }) => !allowed).length;
  const totals = [
    formatDuration(scale.end - scale.start),
    `${formatCount(gasUsed)} gas`,
    usage && describeUsage(usage),
  ];
  return (
    <section aria-label="Timeline" className="px-2 pb-2">
      <div className="flex items-center gap-2 px-1 text-2xs">
        <Tabs<typeof part>
          label="Parts of the timeline"
          tabs={{ steps: "Steps", audit: "Audit trail" }}
          shown={part}
          onShow={setPart}
        />
        {denied > 0 && (
          <span className="flex-none rounded-full bg-bad/10 px-1.5 font-medium text-bad">
            {formatCount(denied)} denied
          </span>
        )}
        <span className="ml-auto truncate text-faint">{totals.filter(Boolean).join(" · ")}</span>
      </div>
      <div className={part === "steps" ? "pt-1" : "hidden"}>
        <ScaleContext value={scale}>
          <Waterfall steps={steps} scope={[]} />
        </ScaleContext>
      </div>
      {part === "audit" && <AuditTrail audit={audit} />}
    </section>
  );
}
