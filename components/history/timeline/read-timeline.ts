import type {
  Enclosure,
  NodeStatus,
  RunEvent,
  RunStatus,
  StepEvent,
} from "../../../lib/runtime/events.ts";
import { isFinished } from "../../../lib/runtime/run.ts";
import { addUsage, type Usage } from "../../../lib/runtime/usage.ts";

export interface Interval {
  start: number;
  /** Missing while it lasts. */
  end?: number;
}

/** `gas` and `usage` include those of all that ran inside it. */
export interface Span extends Interval {
  status: NodeStatus;
  gas: number;
  usage?: Usage;
}

export interface StepSpan extends Span {
  nodeId: string;
  retries: number;
  /** For a time, an approval or a retry. */
  waits: Interval[];
  /** A loop's passes or a subflow's calls, in the order that they began. */
  passes: Map<string, PassSpan>;
}

export interface PassSpan extends Span {
  scope: readonly Enclosure[];
  steps: Map<string, StepSpan>;
}

const ENDINGS: Partial<Record<StepEvent["type"], NodeStatus>> = {
  "node.succeeded": "succeeded",
  "node.failed": "failed",
  "node.cancelled": "cancelled",
  "node.skipped": "skipped",
};

/** A run's steps as a tree, in one walk over its journal. */
export function readTimeline(events: readonly RunEvent[], runStatus: RunStatus): StepSpan[] {
  const top = new Map<string, StepSpan>();
  for (const event of events) {
    if (!("nodeId" in event) || event.type === "table.made") continue;
    const { scope = [], at } = event;
    const around: Span[] = [];
    let steps = top;
    for (const [level, [nodeId, index, attempt]] of scope.entries()) {
      const outer = stepIn(steps, nodeId, at);
      const key = `${index} ${attempt}`;
      const pass = outer.passes.get(key) ?? newPass(scope.slice(0, level + 1), at);
      outer.passes.set(key, pass);
      pass.end = at;
      if (event.type === "node.failed" && !event.routed && level === scope.length - 1) {
        pass.status = "failed";
      }
      around.push(outer, pass);
      steps = pass.steps;
    }
    const step = stepIn(steps, event.nodeId, at);
    applyToStep(step, event);
    for (const span of [...around, step]) addCosts(span, event);
  }
  settle(top, runStatus, events.at(-1)?.at);
  return [...top.values()];
}

function newPass(scope: readonly Enclosure[], start: number): PassSpan {
  return { scope, start, status: "succeeded", gas: 0, steps: new Map() };
}

function stepIn(steps: Map<string, StepSpan>, nodeId: string, start: number): StepSpan {
  let step = steps.get(nodeId);
  step ??= { nodeId, start, status: "running", gas: 0, retries: 0, waits: [], passes: new Map() };
  steps.set(nodeId, step);
  return step;
}

function applyToStep(step: StepSpan, event: StepEvent): void {
  if (event.type === "usage" || event.type === "stream") return;
  if (event.type === "node.pinned" && step.status === "waiting") return;
  // Whatever a step does next ends its wait, also before the time that it meant to wait for.
  const wait = step.waits.at(-1);
  if (wait) wait.end = Math.min(wait.end ?? event.at, event.at);
  const ending = ENDINGS[event.type];
  step.status = ending ?? "running";
  if (ending) step.end = event.at;

  if (event.type === "node.retrying") {
    step.retries++;
    step.waits.push({ start: event.at, end: event.at + event.delayMs });
  } else if (event.type === "node.waiting") {
    step.status = "waiting";
    step.waits.push({ start: event.at, end: Math.max(event.until, event.at) });
  } else if (event.type === "node.queued") {
    step.status = "waiting";
    step.waits.push({ start: event.at });
  } else if (event.type === "node.pending_approval") {
    step.status = "pending_approval";
    step.waits.push({ start: event.at });
  }
}

function addCosts(span: Span, event: StepEvent): void {
  if (event.type === "usage") span.usage = addUsage(span.usage, event);
  else if ("gas" in event && event.type in ENDINGS) span.gas += event.gas;
}

/** Gives what has not ended the state of its run, and each pass the state of its steps. */
function settle(steps: Map<string, StepSpan>, runStatus: RunStatus, lastAt?: number): void {
  for (const step of steps.values()) {
    if (step.end === undefined && isFinished(runStatus)) {
      [step.status, step.end] = ["cancelled", lastAt];
    } else if (step.status === "running") step.status = runStatus;

    for (const pass of step.passes.values()) {
      settle(pass.steps, runStatus, lastAt);
      if (pass.status === "failed") continue;
      for (const { end, status } of pass.steps.values()) {
        if (end === undefined || status === "cancelled") [pass.status, pass.end] = [status, end];
      }
    }
  }
}
