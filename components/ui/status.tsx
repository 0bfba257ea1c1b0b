import {
  Ban,
  CircleCheck,
  CircleDashed,
  CirclePause,
  CircleX,
  Clock,
  Hand,
  LoaderCircle,
  type LucideIcon,
} from "lucide-react";
import type { NodeStatus } from "../../lib/runtime/events.ts";
import type { NodeRun } from "../../lib/runtime/run.ts";
import { formatCount, formatDuration } from "../history/format.ts";

const LOOKS: Record<NodeStatus, { label: string; icon: LucideIcon; colour: string }> = {
  queued: { label: "Queued", icon: Clock, colour: "text-muted" },
  running: { label: "Running", icon: LoaderCircle, colour: "text-accent" },
  waiting: { label: "Waiting", icon: Clock, colour: "text-warn" },
  paused: { label: "Paused", icon: CirclePause, colour: "text-warn" },
  pending_approval: { label: "Needs approval", icon: Hand, colour: "text-warn" },
  succeeded: { label: "Succeeded", icon: CircleCheck, colour: "text-good" },
  failed: { label: "Failed", icon: CircleX, colour: "text-bad" },
  cancelled: { label: "Cancelled", icon: Ban, colour: "text-muted" },
  skipped: { label: "Skipped", icon: CircleDashed, colour: "text-faint" },
};

export function Status({ status }: { status: NodeStatus }) {
  const { label, icon: Icon, colour } = LOOKS[status];
  return (
    <span className={`inline-flex flex-none items-center gap-1 font-medium ${colour}`}>
      <Icon className={`size-3 ${status === "running" ? "motion-safe:animate-spin" : ""}`} />
      {label}
    </span>
  );
}

/** Such as "12 ms · 16 gas". What is not known is left out. */
export function formatCost(durationMs: number | undefined, gasUsed: number | undefined): string {
  const parts = [];
  if (durationMs !== undefined) parts.push(formatDuration(durationMs));
  if (gasUsed !== undefined) parts.push(`${formatCount(gasUsed)} gas`);
  return parts.join(" · ");
}

/** Counted from 0, as a loop's `index` is. Empty outside a loop or a tool. */
export function formatPass({ pass, call }: Pick<NodeRun, "pass" | "call">): string {
  if (call !== undefined) return `call ${call.toLocaleString("en")}`;
  return pass === undefined ? "" : `pass ${pass.toLocaleString("en")}`;
}
