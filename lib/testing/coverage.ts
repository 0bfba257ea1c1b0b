import { ERROR_PORT } from "../node/ports.ts";
import type { RunEvent } from "../runtime/events.ts";
import { type Plan, planAt } from "../runtime/plan/plan.ts";
import { handlesOf } from "./find-node.ts";

export interface Share {
  total: number;
  missed: string[];
}

export interface FlowCoverage {
  id: string;
  nodes: Share;
  /** As `<node>.<handle>`, of the nodes that have more than one. */
  branches: Share;
}

interface Reached {
  /** The flow that its case belongs to, which knows the subflows. */
  main: Plan;
  plan: Plan;
  /** The handles taken, by node id. */
  handles: Map<string, Set<string>>;
}

/** What cases have reached. A step in a subflow counts for that flow. */
export class Coverage {
  readonly #byFlow = new Map<string, Reached>();

  add(main: Plan, events: readonly RunEvent[]): void {
    this.#of(main, main);
    for (const event of events) {
      const handles = handlesIn(event);
      const plan = handles && "nodeId" in event && planAt(main, event.scope);
      if (!plan) continue;
      const byNode = this.#of(main, plan).handles;
      byNode.set(event.nodeId, new Set([...(byNode.get(event.nodeId) ?? []), ...handles]));
    }
  }

  flows(): FlowCoverage[] {
    return [...this.#byFlow.values()].map(summaryOf);
  }

  #of(main: Plan, plan: Plan): Reached {
    const reached = this.#byFlow.get(plan.flow.id) ?? { main, plan, handles: new Map() };
    this.#byFlow.set(plan.flow.id, reached);
    return reached;
  }
}

/** `undefined` for an event that does not show its node to have been reached. */
function handlesIn(event: RunEvent): string[] | undefined {
  if (event.type === "node.succeeded" || event.type === "node.emitted") return [event.port];
  if (event.type === "node.failed") return event.routed ? [ERROR_PORT] : [];
  return undefined;
}

function summaryOf({ main, plan, handles }: Reached): FlowCoverage {
  const active = plan.nodes.filter(({ node }) => node.active !== false);
  const branches = active.flatMap((planned) => {
    const { id, bypass } = planned.node;
    const all = bypass ? [] : handlesOf(main, planned);
    return all.length > 1 ? all.map((handle) => ({ id, handle })) : [];
  });
  const untaken = branches.filter(({ id, handle }) => !handles.get(id)?.has(handle));
  return {
    id: plan.flow.id,
    nodes: {
      total: active.length,
      missed: active.map(({ node }) => node.id).filter((id) => !handles.has(id)),
    },
    branches: {
      total: branches.length,
      missed: untaken.map(({ id, handle }) => `${id}.${handle}`),
    },
  };
}
