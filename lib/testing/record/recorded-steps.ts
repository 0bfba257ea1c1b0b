import { isDeepStrictEqual } from "node:util";
import type { Json, JsonObject } from "../../data/json.ts";
import { OUTPUT_PORT } from "../../node/ports.ts";
import {
  carriedValue,
  isToolCall,
  keyOf,
  nameOf,
  type RunEvent,
  type StepEvent,
} from "../../runtime/events.ts";
import { type Plan, planAt } from "../../runtime/plan/plan.ts";
import { passesOf } from "../run/answers.ts";
import { EFFECTS, needsMock } from "../side-effects.ts";
import type { CaseApproval, CaseMock, ExpectedNode } from "../test-file.ts";

/** Longer than any other wait, so that the failure which cut the step short comes first again. */
const NEVER_SECONDS = 1e9;

export interface Recording {
  plan: Plan;
  events: RunEvent[];
  /** Makes one of the run's values fit for a file. */
  keep(value: Json): Promise<Json>;
  maskText(text: string): string;
}

/** A mock for each try of each node that reached outside its run, or that did not run at all. */
export async function mocksOf(recording: Recording) {
  const { plan, events, keep, maskText } = recording;
  const steps = stepsOf(events);
  const mocked = new Set(steps.filter((event) => callsForMock(event, plan)).map(nameOf));
  const rejected = new Set(steps.filter(({ type }) => type === "node.rejected").map(keyOf));
  const emitted = new Map<string, JsonObject>();
  const mocks = new ByNode<CaseMock>();

  for (const event of steps) {
    if (!mocked.has(nameOf(event)) || rejected.has(keyOf(event))) continue;
    if (event.type === "node.emitted") {
      const output = await keep(carriedValue(event, events));
      emitted.set(keyOf(event), { ...emitted.get(keyOf(event)), [event.port]: output });
    } else if (event.type === "node.succeeded") {
      mocks.add(event, {
        output: await keep(carriedValue(event, events)),
        handle: event.port === OUTPUT_PORT ? undefined : event.port,
        outputs: emitted.get(keyOf(event)),
        sets: event.sets,
      });
    } else if (event.type === "node.failed" || event.type === "node.retrying") {
      const { code, message } = event.error;
      mocks.add(event, { error: { code, message: maskText(message) } });
    } else if (event.type === "node.cancelled") {
      const error = { code: "INTERRUPTED", message: "It had not ended when the run did." } as const;
      mocks.add(event, { error, afterSeconds: NEVER_SECONDS });
    }
  }
  return mocks.toRecord();
}

export async function approvalsOf({ events, keep }: Recording) {
  const approvals = new ByNode<CaseApproval>();
  const undecided = new Map<string, StepEvent>();
  for (const event of stepsOf(events)) {
    if (event.type === "node.pending_approval") undecided.set(keyOf(event), event);
    if (event.type !== "node.approved" && event.type !== "node.rejected") continue;
    undecided.delete(keyOf(event));
    const edits = event.type === "node.approved" ? await keep(carriedValue(event, events)) : {};
    const settings = isDeepStrictEqual(edits, {}) ? undefined : (edits as JsonObject);
    approvals.add(event, { approved: event.type === "node.approved", settings });
  }
  for (const step of undecided.values()) approvals.add(step, { approved: true });
  return approvals.toRecord();
}

/** The way that each choice went outside any loop, since two branches may end in the same output. */
export function choicesOf({ plan, events }: Recording): Record<string, ExpectedNode> | undefined {
  const choices = stepsOf(events).flatMap((event): [string, ExpectedNode][] => {
    if (event.type !== "node.succeeded" || passesOf(event).length > 0) return [];
    const isChoice = event.port !== OUTPUT_PORT && !plannedOf(event, plan)?.definition.table;
    return isChoice ? [[nameOf(event), { handle: event.port }]] : [];
  });
  return choices.length > 0 ? Object.fromEntries(choices) : undefined;
}

/** An agent's mock stands for the calls of its tools too. */
function stepsOf(events: RunEvent[]): StepEvent[] {
  return events
    .filter((event) => "nodeId" in event)
    .filter(({ scope }) => !scope?.some(isToolCall));
}

function plannedOf({ scope, nodeId }: StepEvent, plan: Plan) {
  return planAt(plan, scope)?.byId.get(nodeId);
}

function callsForMock(event: StepEvent, plan: Plan): boolean {
  if (event.type === "audit" || event.type === "intent") {
    // A case starts with no globals and no memory, where the run had the project's.
    return EFFECTS[event.act] !== undefined || event.act === "global" || event.act === "memory";
  }
  const planned = plannedOf(event, plan);
  if (!planned || planned.node.bypass) return false;
  if (needsMock(planned)) return true;
  if (event.type !== "node.succeeded") return false;
  // What a kept step did is in another run's journal. Tables and triggers can be had again.
  const { table, trigger } = planned.definition;
  return event.given === "mock" || (event.given === "kept" && !table && !trigger);
}

class ByNode<Entry extends { pass?: number | number[] }> {
  readonly #byName = new Map<string, { passes: number[]; entry: Entry }[]>();

  add(step: StepEvent, entry: Entry): void {
    const entries = this.#byName.get(nameOf(step)) ?? [];
    this.#byName.set(nameOf(step), entries);
    entries.push({ passes: passesOf(step), entry });
  }

  /** Entries that are all the same become one. */
  toRecord(): Record<string, Entry | Entry[]> | undefined {
    const fields = [...this.#byName].map(([name, all]) => {
      const first = all[0]?.entry;
      if (all.every(({ entry }) => isDeepStrictEqual(entry, first))) return [name, first];
      const list = all.map(({ passes, entry }) => ({
        pass: passes.length > 1 ? passes : passes[0],
        ...entry,
      }));
      return [name, list];
    });
    return fields.length > 0 ? Object.fromEntries(fields) : undefined;
  }
}
