import { Check, ListChecks } from "lucide-react";
import { useState } from "react";
import type { Run } from "../../lib/runtime/run.ts";
import type { SavedCase } from "../../lib/testing/record/save-case.ts";
import { useAction } from "../api/use-action.ts";
import { useProject } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";

/** Turns a finished run into a test case. What it has to say takes a line of a row that wraps. */
export function SaveAsCase({ run: { runId, status, trial } }: { run: Run }) {
  const { http } = useProject((project) => project.api);
  const { perform, isBusy, refusal } = useAction();
  const [saved, setSaved] = useState<SavedCase>();
  if ((status !== "succeeded" && status !== "failed") || trial?.extent) return null;

  async function save() {
    setSaved(await http.post<SavedCase>(http.route("runs", runId, "case"), {}));
  }

  return (
    <>
      {/* Not `disabled`, which would take the focus away. */}
      <Button
        variant="quiet"
        icon={saved ? Check : ListChecks}
        title="Add this run to the flow's test file, with its side effects as mocks"
        aria-disabled={isBusy || saved !== undefined}
        onClick={() => saved ?? perform(save)}
      >
        {saved ? "Test added" : "Make a test"}
      </Button>
      {(saved || refusal !== undefined) && (
        <div className="basis-full">
          {saved ? (
            <SavedNote {...saved} />
          ) : (
            <Callout tone="error" urgent>
              {refusal}
            </Callout>
          )}
        </div>
      )}
    </>
  );
}

function SavedNote({ file, name, varying, failure }: SavedCase) {
  const added = `Added “${name}” to ${file}`;
  if (failure.length > 0) {
    return (
      <Callout tone="warning" title={`${added}. It fails on the flow as it is now.`} urgent>
        <p className="font-mono text-2xs">{failure.join("\n")}</p>
      </Callout>
    );
  }
  return (
    <p role="status" className="wrap-anywhere text-muted">
      {added}, with secrets masked. It passes.
      {varying.length > 0 && ` Not held to a value: ${varying.join(", ")}.`}
    </p>
  );
}
