import { AuditFold } from "./audit-fold.ts";
import { carriedValue, type Events, nameOf, type RunEvent } from "./events.ts";
import { StepFold } from "./read-steps.ts";
import { StreamFold } from "./read-streams.ts";
import type { NodeRun, Run } from "./run.ts";

const STATUSES: Record<string, "queued" | "waiting" | "paused"> = {
  "run.queued": "queued",
  "run.waiting": "waiting",
  "run.paused": "paused",
};

/** What a journal, or the part of it that has arrived, says of its run. */
export function readRun(runId: string, events: Events): Run {
  return new RunReader(runId).read(events);
}

/** Reads a journal as it grows, each event once. A run that it has given never changes. */
export class RunReader {
  readonly steps = new StepFold();
  readonly streams = new StreamFold();
  readonly #audit = new AuditFold();
  readonly #runId: string;
  readonly #isSeen: (event: RunEvent) => boolean;
  #latest: RunEvent | undefined;
  #count = 0;

  /** The steps, the streams and the audit trail are of the events that `isSeen` lets through. */
  constructor(runId: string, isSeen = (_: RunEvent) => true) {
    this.#runId = runId;
    this.#isSeen = isSeen;
  }

  read(events: Events): Run {
    for (let event = events.at(this.#count); event; event = events.at(++this.#count)) {
      if (!("nodeId" in event)) this.#latest = event;
      if (!this.#isSeen(event)) continue;
      this.steps.add(event, events);
      this.streams.add(event);
      this.#audit.add(event);
    }
    return toRun(this.#runId, events, this.#latest, this.steps, [...this.#audit.entries]);
  }
}

/** `last` is the latest event that is about the run as a whole. */
function toRun(
  runId: string,
  events: Events,
  last: RunEvent | undefined,
  steps: StepFold,
  audit: Run["audit"],
): Run {
  const first = events.at(0);
  if (first?.type !== "run.started") throw new Error(`The journal of run ${runId} has no start.`);
  const latest = last ?? first;
  const { usage } = steps;
  const part = first.trial?.part;
  const run = {
    runId,
    flowId: first.flowId,
    status: STATUSES[latest.type] ?? ("running" as const),
    output: null,
    gasUsed: events.at(-1)?.gasUsed ?? 0,
    ...(usage && { usage }),
    startedAt: isoOf(first.at),
    payload: carriedValue(first, events),
    nodes: nodesOf(steps, latest),
    audit,
    ...(first.trial && { trial: { extent: part?.extent, nodeId: part?.target.nodeId } }),
  };
  const finishedAt = isoOf(latest.at);
  switch (latest.type) {
    case "run.succeeded":
      return { ...run, status: "succeeded", output: carriedValue(latest, events), finishedAt };
    case "run.failed":
      return { ...run, status: "failed", error: latest.error, finishedAt };
    case "run.cancelled":
      return { ...run, status: "cancelled", finishedAt };
    case "run.waiting":
      return latest.wakeAt === undefined ? run : { ...run, wakeAt: isoOf(latest.wakeAt) };
    default:
      return run;
  }
}

/**
 * A node that is under way in one pass is shown so, whatever a later pass has done. Of several
 * passes, the one shown is the one that has waited longest for approval, or else the earliest.
 */
function nodesOf({ nodes, open, usages }: StepFold, latest: RunEvent): Run["nodes"] {
  const shown = new Map(nodes);
  const hasEnded = latest.type === "run.failed" || latest.type === "run.cancelled";
  for (const { step, node } of [...open.values()].reverse()) {
    const name = nameOf(step);
    const rival = shown.get(name);
    if (hasEnded) {
      if (rival === node) shown.set(name, { ...node, status: "cancelled" });
    } else if (rival?.status !== "pending_approval" || node.status === "pending_approval") {
      const status = (node.status === "running" && STATUSES[latest.type]) || node.status;
      shown.set(name, { ...node, status });
    }
  }
  return Object.fromEntries(
    [...shown].map(([name, node]) => [name, copyOf(node, usages.get(name))]),
  );
}

function copyOf(node: NodeRun, usage: NodeRun["usage"]): NodeRun {
  return { ...node, ...(node.logs && { logs: [...node.logs] }), ...(usage && { usage }) };
}

function isoOf(time: number): string {
  return new Date(time).toISOString();
}
