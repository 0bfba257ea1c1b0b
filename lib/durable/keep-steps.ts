import type { Json } from "../data/json.ts";
import { reach } from "../data/reach.ts";
import type { ActiveRun } from "../runtime/active-run.ts";
import {
  carriedValue,
  type Enclosure,
  type RunEvent,
  type Step,
  type StepEvent,
  withoutAttempts,
} from "../runtime/events.ts";
import { type Plan, type PlannedNode, planAt } from "../runtime/plan/plan.ts";
import { Replay } from "../runtime/replay.ts";
import type { EarlierRun } from "./keep-tables.ts";

/** A new run makes its first try at each loop and subflow, whichever the old one had come to. */
export function stepsOf(events: readonly RunEvent[]): StepEvent[] {
  return events.filter((event) => "nodeId" in event).map(withoutAttempts);
}

/** Of one node's events, the one to start again at: its last failure, or else its last. */
export function latestOf(ran: readonly StepEvent[]): StepEvent | undefined {
  return ran.findLast(({ type }) => type === "node.failed") ?? ran.at(-1);
}

/** Opens a new run's journal with the outcomes among `kept`, which are of the earlier run. */
export async function keepSteps(
  run: ActiveRun,
  kept: readonly StepEvent[],
  earlier: EarlierRun,
): Promise<void> {
  const { events } = earlier;
  const moved = kept.some(({ type }) => type === "table.made")
    ? await (await import("./keep-tables.ts")).keepTables(run, kept, earlier)
    : (value: Json) => value;
  const copies: RunEvent[] = [];
  for (const event of kept) {
    const { seq, at, gasUsed, nodeId, scope } = event;
    const stamp = { seq, at, gasUsed };
    if (event.type === "node.succeeded" || event.type === "node.emitted") {
      const { port } = event;
      const more =
        event.type === "node.succeeded"
          ? { type: event.type, gas: 0, sets: event.sets, given: event.given ?? ("kept" as const) }
          : { type: event.type };
      const copy = { nodeId, scope, port, ...more };
      const value = moved(carriedValue(event, events));
      run.journal.carry(copy, value);
      copies.push({ ...stamp, ...copy, value });
    } else if (
      event.type === "agent.opened" ||
      event.type === "agent.asked" ||
      event.type === "agent.told"
    ) {
      // The steps that are kept of its tools hold only for the calls that the model made then.
      const copy = agentCopyOf(event);
      const value = carriedValue(event, events);
      run.journal.carry(copy, value);
      copies.push({ ...stamp, ...copy, value });
    } else if (
      event.type === "node.repeating" ||
      (event.type === "node.failed" && event.routed) ||
      // A re-run finds out again what is skipped. A trial does not look beyond its part.
      (event.type === "node.skipped" && run.setup.trial?.leavesOut(event))
    ) {
      const copy =
        event.type === "node.failed"
          ? { type: event.type, nodeId, scope, error: event.error, routed: true, gas: 0 }
          : { type: event.type, nodeId, scope };
      run.journal.append(copy);
      copies.push({ ...stamp, ...copy });
    }
  }
  run.replay = new Replay(copies);
}

function agentCopyOf(event: StepEvent & { type: "agent.opened" | "agent.asked" | "agent.told" }) {
  const { type, nodeId, scope } = event;
  if (type === "agent.opened") return { type, nodeId, scope };
  if (type === "agent.told") return { type, nodeId, scope, call: event.call };
  return { type, nodeId, scope, firstCall: event.firstCall, gasSoFar: 0 };
}

/** Follows an event's address and the target's inwards, to the place where they part. */
export function keptBefore(target: Step, plan: Plan): (event: StepEvent) => boolean {
  const path = pathOf(target);
  const later = path.map(([id], level) =>
    followersOf(planAt(plan, path.slice(0, level) as Enclosure[])?.byId.get(id)),
  );
  const repeats = path.map(() => 0);

  return (event) => {
    for (const [level, [id, pass]] of pathOf(event).entries()) {
      const [targetId, targetPass] = path[level] ?? [];
      if (id !== targetId) return !later[level]?.has(id);
      if (targetPass === undefined) return false;
      if (pass === undefined) {
        // Of a loop or an agent around the target, only its decisions to come this far are kept.
        if (event.type === "agent.opened") return true;
        if (event.type === "agent.asked") return event.firstCall <= (targetPass ?? 0);
        if (event.type === "agent.told") return event.call < (targetPass ?? 0);
        const count = event.type === "node.repeating" ? (repeats[level] ?? 0) + 1 : undefined;
        if (count !== undefined) repeats[level] = count;
        return count !== undefined && count <= (targetPass ?? 0) + 1;
      }
      if (pass !== targetPass) return (pass ?? 0) < (targetPass ?? 0);
    }
    return false;
  };
}

function pathOf({ nodeId, scope = [] }: Step): (Enclosure | readonly [string, undefined])[] {
  return [...scope, [nodeId, undefined]];
}

function followersOf(planned: PlannedNode | undefined): Set<string> {
  const found = reach(planned?.unblocks ?? [], ({ unblocks }) => unblocks);
  return new Set([...found].map(({ node }) => node.id));
}
