import { FlowError } from "../errors.ts";
import type { ActiveRun } from "./active-run.ts";
import type { Frame } from "./frame.ts";
import type { PlannedNode } from "./plan/plan.ts";

/** The kill switch, as a run sees it. */
export interface DisabledNodes {
  /** As they were last read, so that a step can ask at no cost. */
  readonly types: ReadonlySet<string>;
  /** Resolves when `types` is no more than a moment old. It never rejects. */
  refresh(): Promise<void>;
}

/** Throws a denial, which no `retry` repeats and no contract lifts. */
export function refuseIfDisabled(run: ActiveRun, planned: PlannedNode): void {
  const refusal = refusalOf(run, planned);
  if (refusal) throw refusal;
}

/** Before any step, or a node with no parents would run beside the trigger that is refused. */
export function refuseDisabledTrigger(run: ActiveRun): void {
  const { plan, trigger: nodeId } = run.setup;
  const planned = nodeId === undefined ? undefined : plan.byId.get(nodeId);
  const refusal = planned && refusalOf(run, planned);
  if (!refusal || run.replay?.find({ nodeId: planned.node.id })?.outcome) return;
  throw new FlowError(refusal.code, refusal.message, { nodeId });
}

/** Ends the attempts that are at work on a type which has been disabled since they began. */
export function stopDisabledSteps(run: ActiveRun): void {
  const visit = (frame: Frame) => {
    for (const { planned, attempt } of frame.steps) {
      const refusal = planned.node.bypass ? undefined : refusalOf(run, planned);
      if (refusal) attempt?.end(refusal);
      else attempt?.frames?.forEach(visit);
    }
  };
  if (run.root) visit(run.root);
}

function refusalOf({ host }: ActiveRun, { definition }: PlannedNode): FlowError | undefined {
  const { types } = host.killSwitch;
  if (types.size === 0 || !types.has(definition.aliasOf ?? definition.type)) return undefined;
  const advice = "It runs again once an owner of the project takes it off the list.";
  const message = `The node type "${definition.type}" is disabled by the kill switch. ${advice}`;
  return new FlowError("PERMISSION_DENIED", message);
}
