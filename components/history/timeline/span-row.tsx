import { ChevronRight } from "lucide-react";
import { createContext, use } from "react";
import { describeUsage } from "../../../lib/runtime/describe-usage.ts";
import type { NodeStatus } from "../../../lib/runtime/events.ts";
import { formatCount, formatDuration } from "../format.ts";
import type { Interval, Span, StepSpan } from "./read-timeline.ts";

/** The times at the two sides of the waterfall. */
export const ScaleContext = createContext<Required<Interval>>({ start: 0, end: 0 });

const BARS: Partial<Record<NodeStatus, string>> = {
  succeeded: "bg-good",
  failed: "bg-bad",
  running: "bg-accent",
  cancelled: "bg-wire",
  skipped: "hidden",
};

const INDENT_PX = 12;

interface SpanRowProps {
  name: string;
  span: Span & Partial<Pick<StepSpan, "retries" | "waits">>;
  depth: number;
  /** Missing where there is nothing inside it. */
  isOpen?: boolean;
  isChosen?: boolean;
  onClick(): void;
}

export function SpanRow({ name, span, depth, isOpen, isChosen, onClick }: SpanRowProps) {
  const scale = use(ScaleContext);
  const { start, end = scale.end, status, gas, usage, retries, waits = [] } = span;
  const endOf = (interval: Interval) => Math.min(interval.end ?? end, end);
  const waitedMs = waits.reduce((sum, wait) => sum + endOf(wait) - wait.start, 0);
  const notes = [
    status !== "succeeded" && status.replace("_", " "),
    retries && (retries === 1 ? "1 retry" : `${retries} retries`),
    waitedMs && `waited ${formatDuration(waitedMs)}`,
    usage && describeUsage(usage),
  ]
    .filter(Boolean)
    .join(" · ");

  function place(interval: Interval) {
    const percent = (ms: number) => `${(ms / Math.max(scale.end - scale.start, 1)) * 100}%`;
    return {
      left: percent(interval.start - scale.start),
      width: percent(endOf(interval) - interval.start),
    };
  }

  return (
    <button
      type="button"
      title={notes || undefined}
      aria-expanded={isOpen}
      aria-current={isChosen || undefined}
      onClick={onClick}
      className="grid h-6 w-full grid-cols-[minmax(0,5fr)_minmax(0,4fr)_3.5rem_4.5rem] items-center gap-2 rounded px-1 text-left text-xs hover:bg-hover aria-[current]:bg-accent/10"
    >
      <span className="flex items-center gap-1" style={{ paddingLeft: depth * INDENT_PX }}>
        <ChevronRight
          className={`size-3 text-faint ${isOpen ? "rotate-90" : ""} ${isOpen === undefined ? "invisible" : ""}`}
        />
        <span className="truncate">
          <span className="font-mono">{name}</span>{" "}
          <span className={`text-2xs ${status === "failed" ? "text-bad" : "text-muted"}`}>
            {notes}
          </span>
        </span>
      </span>
      <span className="relative h-2 *:absolute *:h-full *:min-w-0.5 *:rounded-xs">
        <span className={BARS[status] ?? "bg-warn"} style={place(span)} />
        {waits.map((wait, at) => (
          <span key={at} className="bg-warn" style={place(wait)} />
        ))}
      </span>
      <span className="truncate text-right text-2xs text-muted tabular-nums">
        {status !== "skipped" && formatDuration(end - start)}
      </span>
      <span className="truncate text-right text-2xs text-muted tabular-nums">
        {gas > 0 && `${formatCount(gas)} gas`}
      </span>
    </button>
  );
}
