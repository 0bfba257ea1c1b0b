import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { MODULE_PREFIX } from "../flow/module-id.ts";
import type { Problem } from "../flow/problem.ts";
import { subflowNodesOf } from "../flow/subflows.ts";
import type { PlacedModule } from "./place-modules.ts";

/** A warning for each node of the project that lacks a flow or a module, and would get the import's. */
export function suppliedByImport(
  flowIds: readonly string[],
  modules: readonly PlacedModule[],
  present: readonly LoadedFlow[],
): Problem[] {
  const added = modules.filter(({ text }) => text !== undefined);
  const names = new Map(added.map(({ name }) => [MODULE_PREFIX + name, name]));
  return present.flatMap(({ file, flow }) => {
    const warn = (nodeId: string, what: string): Problem => {
      const message = `It lacks ${what}, and would run the imported one with its own data.`;
      return { severity: "warning", file, nodeId, message };
    };
    const callers = subflowNodesOf(flow).filter(({ child }) => flowIds.includes(child));
    const users = (flow?.nodes ?? []).filter(({ type }) => names.has(type));
    return [
      ...callers.map(({ nodeId, child }) => warn(nodeId, `the flow "${child}"`)),
      ...users.map(({ id, type }) => warn(id, `the module "${names.get(type)}"`)),
    ];
  });
}
