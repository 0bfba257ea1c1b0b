import type { ReactNode } from "react";
import { flowFileOf } from "../../lib/flow/flow-id.ts";
import type { DraftReview } from "../../lib/server/editor/assistant-protocol.ts";
import { ProblemList } from "../ui/problem-list.tsx";
import { FlowChanges } from "./flow-changes.tsx";
import { PermissionChanges } from "./permission-changes.tsx";

interface DraftSummaryProps {
  review: DraftReview;
  remark: string;
  requests: string[];
  isNew: boolean;
}

/** What we have worked out comes before what the model says of itself. */
export function DraftSummary({ review, remark, requests, isNew }: DraftSummaryProps) {
  const { flow, problems, diff } = review;
  return (
    <section
      aria-label="The draft"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard
      tabIndex={0}
      className="wrap-anywhere relative mb-2 flex flex-col gap-4 overflow-y-auto rounded-lg border p-3 text-muted text-xs"
    >
      <Part title="What it may do">
        <PermissionChanges review={review} />
      </Part>
      {problems.length > 0 && (
        <Part title="Problems that remain">
          <ProblemList problems={problems} />
        </Part>
      )}
      {remark !== "" && (
        <Part title="The model says">
          <p className="whitespace-pre-wrap">{remark}</p>
        </Part>
      )}
      <Part title={`${isNew ? "The new file" : "Changes to"} ${flowFileOf(flow.id)}`}>
        <FlowChanges diff={diff} />
      </Part>
      <Part title="You asked">
        <p className="whitespace-pre-wrap">{requests.join("\n")}</p>
      </Part>
    </section>
  );
}

export function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="flex flex-col gap-1.5">
      <h3 className="font-medium text-ink">{title}</h3>
      {children}
    </div>
  );
}
