import { suggest } from "../data/near-miss.ts";
import { FlowError } from "../errors.ts";
import { portsOf } from "../flow/subflows.ts";
import { ERROR_PORT, isToolsPort, OUTPUT_PORT } from "../node/ports.ts";
import type { Plan, PlannedNode } from "../runtime/plan/plan.ts";

/** The node that `id` or `<subflow node>/<id>` names. Throws `INVALID_INPUT` with the near miss. */
export function findNode(main: Plan, name: string): PlannedNode {
  const ids = name.split("/");
  let plan = main;
  for (let depth = 0; ; depth++) {
    const id = ids[depth] ?? "";
    const planned = plan.byId.get(id);
    if (!planned) throw unknownNode(main, plan, id, ids.slice(0, depth));
    if (depth === ids.length - 1) return planned;
    const child = subflowOf(main, planned);
    if (!child) throw new FlowError("INVALID_INPUT", `"${id}" is not a subflow node.`);
    plan = child;
  }
}

/** The handles that a node's output can leave by. */
export function handlesOf(main: Plan, planned: PlannedNode): string[] {
  const { node, ports } = planned;
  const child = subflowOf(main, planned);
  if (!child) return ports.filter((port) => !isToolsPort(node, port));
  const routed = node.onError === "route" ? [ERROR_PORT] : [];
  return [...new Set([OUTPUT_PORT, ...portsOf(child.flow).outputs, ...routed])];
}

function subflowOf(main: Plan, { node }: PlannedNode): Plan | undefined {
  return node.type === "subflow" ? main.subflows.get(String(node.data.flow)) : undefined;
}

function unknownNode(main: Plan, plan: Plan, id: string, way: string[]): FlowError {
  const caller = plan.nodes.find((planned) => subflowOf(main, planned)?.byId.has(id));
  const advice = caller
    ? ` Did you mean "${[...way, caller.node.id, id].join("/")}"?`
    : suggest(id, plan.byId.keys());
  return new FlowError("INVALID_INPUT", `The flow "${plan.flow.id}" has no node "${id}".${advice}`);
}
