import { keyOf, nameOf } from "../../lib/runtime/events.ts";
import { useRuns } from "../state/hooks.ts";
import { StreamPane } from "./stream-pane.tsx";

const MAX_SIDE_BY_SIDE = 3;

/** What a node has streamed. Plain text gives way to the output, which holds it too. */
export function NodeStream({ name, hasOutput }: { name: string; hasOutput: boolean }) {
  const stream = useRuns((runs) => runs.streams).findLast(({ step }) => nameOf(step) === name);
  if (!stream || (hasOutput && stream.pieces.every(({ kind }) => kind === "text"))) return null;
  return (
    <StreamPane key={keyOf(stream.step)} label="Live answer" stream={stream} className="max-h-64" />
  );
}

/** What the models of a run under way are saying, or else what the last of them said. */
export function RunStreams() {
  const streams = useRuns((runs) => runs.streams);
  const open = streams.filter(({ isOver }) => !isOver);
  const shown = open.length > 0 ? open.slice(0, MAX_SIDE_BY_SIDE) : streams.slice(-1);
  if (shown.length === 0) return null;
  return (
    <div className="flex min-h-0 gap-2">
      {shown.map((stream) => (
        <div key={keyOf(stream.step)} className="flex min-w-0 flex-1 flex-col gap-1">
          <span className="flex-none truncate font-mono text-2xs text-faint">
            {nameOf(stream.step)}
          </span>
          <StreamPane
            label={`Live answer of ${nameOf(stream.step)}`}
            stream={stream}
            className="min-h-0"
          />
        </div>
      ))}
    </div>
  );
}
