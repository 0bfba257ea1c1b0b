import { planOf } from "../discovery/find-flow.ts";
import { linkAll } from "../discovery/link-subflows.ts";
import { loadFlow } from "../discovery/load-flow.ts";
import { FlowError } from "../errors.ts";
import type { UnsealedRun } from "../project/history.ts";
import { leaseFor } from "../project/lease.ts";
import type { Project } from "../project/project.ts";
import { ActiveRun } from "../runtime/active-run.ts";
import { carriedValue, JOURNAL_VERSION, type RunEvent } from "../runtime/events.ts";
import type { Plan } from "../runtime/plan/plan.ts";
import { Replay } from "../runtime/replay.ts";
import { Trial } from "../runtime/trial.ts";
import type { RunState } from "../store/store.ts";

/** A run that takes its process down this often, with nothing done in between, is given up. */
const MAX_CRASHES_IN_PLACE = 10;

/** The flows that a run began with, planned with the nodes of today. Throws `INVALID_FLOW`. */
export async function storedPlan(
  project: Project,
  { flowsText, start }: UnsealedRun,
): Promise<Plan> {
  if (start.version > JOURNAL_VERSION) {
    throw new FlowError(
      "INVALID_FLOW",
      "A newer NextViz began this run. Upgrade to go on with it.",
    );
  }
  const nodes = await project.registry.nodes();
  const flows: { id: string }[] = JSON.parse(flowsText);
  const [main] = linkAll(
    flows.map((flow) =>
      loadFlow(flow.id, JSON.stringify(flow), nodes, `the stored flow ${flow.id}`),
    ),
  );
  if (!main) throw new FlowError("INVALID_FLOW", "The run's flow is not in the store.");
  return { ...planOf(main), hash: start.flowHash };
}

/**
 * Makes a run that no live process holds this process's own, ready to `proceed`. Gives nothing when
 * it has moved on since `state` was read, as it has when another process came first.
 */
export async function takeOver(
  project: Project,
  runId: string,
  state: RunState,
): Promise<ActiveRun | undefined> {
  const stored = await project.history.unseal(runId);
  const { lines, events, start, concealed } = stored;
  const plan = await storedPlan(project, stored);
  const secrets = await project.secrets.including(plan.contract.secrets);
  await project.killSwitch.refresh();
  const { ownership } = await project.stores.get();
  if (!(await ownership.claim(runId, state, lines.length, leaseFor(project.owner))))
    return undefined;

  const past = { lines, gasUsed: events.at(-1)?.gasUsed ?? 0, startedAt: start.at };
  const payload = carriedValue(start, events);
  const run = new ActiveRun(project, {
    runId,
    plan,
    secrets,
    payload,
    trigger: start.trigger,
    concealed,
    past,
    trial: Trial.recordedIn(events),
  });
  project.track(run);
  run.reopen(new Replay(events), state.status === "running");
  if (crashesInPlace(events) >= MAX_CRASHES_IN_PLACE) {
    const message = `Its process has ended ${MAX_CRASHES_IN_PLACE} times at the same step, so it is given up.`;
    run.fail(new FlowError("INTERRUPTED", message));
  }
  return run;
}

function crashesInPlace(events: readonly RunEvent[]): number {
  const progress = events.findLastIndex(
    ({ type }) => type === "node.succeeded" || type === "agent.asked" || type === "run.waiting",
  );
  return events
    .slice(progress + 1)
    .filter((event) => event.type === "run.resumed" && event.afterCrash).length;
}
