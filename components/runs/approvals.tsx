import { useState } from "react";
import { keyOf, nameOf, repeatOf, type Step } from "../../lib/runtime/events.ts";
import { useIsOwner } from "../state/access.ts";
import { useRuns } from "../state/hooks.ts";
import type { Asking } from "../state/run-store.ts";
import { Select } from "../ui/inputs.tsx";
import { formatPass } from "../ui/status.tsx";
import { ApprovalForm } from "./approval-form.tsx";

interface ApprovalsProps {
  /** The steps that wait, the one that has waited longest first. */
  asking: readonly Asking[];
  isOnCanvas?: boolean;
}

/** The form for one of the steps that wait for approval, and the choice among them. */
export function Approvals({ asking, isOnCanvas }: ApprovalsProps) {
  const runId = useRuns(({ run }) => run?.runId);
  const isPaused = useRuns(({ run }) => run?.status === "paused");
  const command = useRuns((runs) => runs.command);
  const isOwner = useIsOwner();
  const [chosenKey, setChosenKey] = useState<string>();
  const chosen = asking.find(({ step }) => keyOf(step) === chosenKey) ?? asking[0];
  if (!chosen) return null;
  if (!isOwner) return <p className="pb-3 text-faint text-xs">It waits for an owner to approve.</p>;
  if (isPaused) return <p className="pb-3 text-faint text-xs">Resume the run to decide.</p>;
  const stepKey = keyOf(chosen.step);

  return (
    <div className="flex flex-col gap-2">
      {asking.length > 1 && (
        <Select
          aria-label="Waiting step"
          value={stepKey}
          onChange={({ target }) => setChosenKey(target.value)}
        >
          {asking.map(({ step }, at) => (
            <option key={keyOf(step)} value={keyOf(step)}>
              {`${at + 1} of ${asking.length} waiting: ${placeOf(step)}`}
            </option>
          ))}
        </Select>
      )}
      <ApprovalForm
        // What was typed for one pass, or one run, must not be approved for the next.
        key={`${runId} ${stepKey}`}
        nodeId={nameOf(chosen.step)}
        pass={formatPass(chosen.node)}
        settings={chosen.node.settings ?? null}
        input={chosen.node.input}
        isOnCanvas={isOnCanvas}
        onDecide={(verdict, settings) => command(verdict, { stepKey, settings })}
      />
    </div>
  );
}

function placeOf(step: Step): string {
  const passes = (step.scope ?? []).flatMap(
    (each) => formatPass(repeatOf({ scope: [each] })) || [],
  );
  return [nameOf(step), ...passes].join(", ");
}
