import { Check } from "lucide-react";
import { useEffect } from "react";
import { useStore } from "zustand";
import { useShallow } from "zustand/react/shallow";
import type { RunError } from "../../lib/errors.ts";
import { describeGrant, riskOf } from "../../lib/security/describe-contract.ts";
import type { Grant } from "../../lib/security/grant.ts";
import { formatLine } from "../../lib/security/grant.ts";
import { goToFlow } from "../flows/flow-commands.ts";
import { useIsDevelopment, useIsOwner } from "../state/access.ts";
import type { FlowSession } from "../state/flow-session.ts";
import { useIsReadOnly, useProject, useSession } from "../state/hooks.ts";
import { Button } from "../ui/button.tsx";
import { CopyButton } from "../ui/copy-button.tsx";
import { isStated, lineFor } from "./contract-edits.ts";
import { stateLine, termsOf } from "./state-line.ts";

interface DenialFixProps {
  error: RunError | undefined;
  /** For a low panel, where it would be out of sight. */
  scrollsIntoView?: boolean;
}

/** The line that would lift a denial. The words, the line and the edit all come from one grant. */
export function DenialFix({ error, scrollsIntoView }: DenialFixProps) {
  if (!error?.fix) return null;
  const { grant, flowIds } = error.fix;
  const risk = riskOf(grant);
  return (
    <fieldset
      ref={scrollsIntoView ? keepInView : undefined}
      aria-label="How to allow it"
      className={`wrap-anywhere flex flex-none scroll-my-2 flex-col gap-1 rounded-md border p-2 text-xs ${risk ? "border-warn/40 bg-warn/10" : "bg-raised"}`}
    >
      <p>
        <span className="text-muted">It asks to: </span>
        {describeGrant(grant)}
      </p>
      {risk && <p className="text-warn">{risk}</p>}
      {flowIds.map((flowId) => (
        <InFlow key={flowId} flowId={flowId} grant={grant} />
      ))}
    </fieldset>
  );
}

/** It grows as each flow is loaded. */
function keepInView(element: HTMLFieldSetElement): () => void {
  const observer = new ResizeObserver(() => element.scrollIntoView({ block: "nearest" }));
  observer.observe(element);
  return () => observer.disconnect();
}

/** The flow may be a subflow or a caller, which is not open. */
function InFlow({ flowId, grant }: { flowId: string; grant: Grant }) {
  const revision = useProject(({ view }) => view?.flows.find(({ id }) => id === flowId)?.revision);
  const session = useProject(({ sessions }) => sessions.get(flowId));
  const sessionOf = useProject((project) => project.sessionOf);
  const isOwner = useIsOwner();

  useEffect(() => {
    if (revision !== undefined) void sessionOf(flowId).draft.getState().refresh();
  }, [flowId, revision, sessionOf]);

  if (revision !== undefined) return session && <Offer session={session} grant={grant} />;
  return (
    <p className="text-faint">
      {isOwner ? `There is no flow ${flowId} now.` : `An owner can allow it in ${flowId}.`}
    </p>
  );
}

function Offer({ session: { flowId, draft }, grant }: { session: FlowSession; grant: Grant }) {
  const isOpenFlow = useSession().flowId === flowId;
  const open = useProject((project) => project.open);
  const terms = useStore(draft, useShallow(termsOf));
  const isLoading = useStore(draft, ({ view, loadError }) => !view && loadError === undefined);
  const isEditable = useStore(draft, ({ view, version }) => view?.flow && !version);
  const canAllow = !useIsReadOnly() && isEditable;
  const whyNot = useIsDevelopment() ? "A past version cannot be edited." : "Add it, and deploy.";
  const line = lineFor(terms, grant);
  if (isLoading) return null;

  const openFlow = () => goToFlow({ open }, flowId);

  const flow = isOpenFlow ? (
    "this flow"
  ) : (
    <button type="button" className="font-mono text-ink underline" onClick={openFlow}>
      {flowId}
    </button>
  );
  if (!line) return <p className="text-faint">To allow it, first fix the errors in {flow}.</p>;
  const isAllowed = isStated(terms.stated, grant);
  const text = formatLine(line);

  return (
    <div className="flex flex-col gap-1">
      <p aria-live="polite" className="text-muted">
        {isAllowed ? <>It is allowed in {flow} now. Run again.</> : <>In the contract of {flow}:</>}
        {!isAllowed && !canAllow && ` (${whyNot})`}
      </p>
      <div className="flex items-start gap-1 rounded-md border bg-canvas p-1 pl-2">
        <code className="wrap-anywhere min-w-0 flex-1 py-[5px] font-mono text-ink">{text}</code>
        <span className="flex items-center gap-1 py-0.5">
          <CopyButton label="Copy the line" text={text} />
        </span>
        {canAllow && (
          // It stays once it is pressed, so that the keyboard keeps its place.
          <Button
            icon={isAllowed ? Check : undefined}
            variant={isAllowed ? "quiet" : "primary"}
            aria-disabled={isAllowed}
            onClick={() => isAllowed || stateLine(draft.getState(), line)}
          >
            {isAllowed ? "Allowed" : "Allow"}
          </Button>
        )}
      </div>
    </div>
  );
}
