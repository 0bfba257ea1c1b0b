import { OUTPUT_PORT } from "../node/ports.ts";
import {
  carriedValue,
  type Events,
  keyOf,
  nameOf,
  type RunEvent,
  repeatOf,
  type Step,
  type StepEvent,
} from "./events.ts";
import type { Proposal } from "./replay.ts";
import type { NodeRun } from "./run.ts";
import { addUsage, type Usage } from "./usage.ts";

interface OpenStep {
  step: Step;
  node: NodeRun;
  startedAt: number;
}

const MAX_LOGS_SHOWN = 1001;

/** The steps that wait for a decision, the one that has waited longest first. */
export function pendingSteps(events: Events): OpenStep[] {
  return readSteps(events).pending();
}

export function readSteps(events: Events): StepFold {
  const steps = new StepFold();
  for (const event of events) steps.add(event, events);
  return steps;
}

/** Each node as it last ran, the steps that have not ended, and what models used. */
export class StepFold {
  /** By name. Later events change these. */
  readonly nodes = new Map<string, NodeRun>();
  readonly open = new Map<string, OpenStep>();
  readonly usages = new Map<string, Usage>();
  usage: Usage | undefined;

  add(event: RunEvent, events: Events): void {
    if (!("nodeId" in event) || event.type === "audit" || event.type === "intent") return;
    if (event.type === "stream" || event.type === "table.made") return;
    const { nodes, open, usages } = this;
    const name = nameOf(event);
    if (event.type === "usage") {
      this.usage = addUsage(this.usage, event);
      usages.set(name, addUsage(usages.get(name), event));
      return;
    }
    const isLast = "gas" in event || event.type === "node.skipped";
    // Most steps have one event, and need no key.
    const key = isLast && open.size === 0 ? "" : keyOf(event);
    const { nodeId, scope } = event;
    const current = open.get(key) ?? {
      step: { nodeId, scope },
      node: nextPass(nodes.get(name), event),
      startedAt: event.at,
    };
    if (!open.has(key) || isLast) nodes.set(name, current.node);
    if (isLast) open.delete(key);
    else open.set(key, current);

    if ("gas" in event) {
      current.node.gasUsed = event.gas;
      current.node.durationMs = event.at - current.startedAt;
    }
    applyToNode(current.node, event, events);
  }

  pending(): OpenStep[] {
    return [...this.open.values()].filter(({ node }) => node.status === "pending_approval");
  }
}

/** A node in a loop shows its last pass, with the logs of all. */
function nextPass(earlier: NodeRun | undefined, step: Step): NodeRun {
  const node: NodeRun = { status: "running", ...repeatOf(step) };
  if (earlier?.logs) node.logs = earlier.logs;
  return node;
}

function applyToNode(node: NodeRun, event: StepEvent, events: Events): void {
  switch (event.type) {
    case "node.waiting":
      node.status = "waiting";
      break;
    case "node.queued":
      node.status = "waiting";
      node.awaitsEngine = event.engine;
      break;
    case "node.dequeued":
      node.status = "running";
      delete node.awaitsEngine;
      break;
    case "node.retrying":
      node.status = "running";
      node.attempts = event.attempt;
      break;
    case "node.succeeded":
      node.status = "succeeded";
      node.output = carriedValue(event, events);
      if (event.port !== OUTPUT_PORT) node.port = event.port;
      if (event.given) node.given = event.given;
      break;
    case "node.failed":
      node.status = "failed";
      node.error = event.error;
      break;
    case "node.skipped":
      node.status = "skipped";
      break;
    case "node.cancelled":
      node.status = "cancelled";
      delete node.awaitsEngine;
      break;
    case "node.pending_approval": {
      const { settings, input } = carriedValue(event, events) as Proposal;
      node.status = "pending_approval";
      node.settings = settings;
      if (input !== undefined) node.input = input;
      break;
    }
    case "node.approved":
    case "node.rejected":
      node.status = "running";
      node.decidedBy = event.by;
      break;
    case "log":
      node.logs ??= [];
      if (node.logs.length < MAX_LOGS_SHOWN)
        node.logs.push({ level: event.level, message: event.message });
      break;
  }
}
