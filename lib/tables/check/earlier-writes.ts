import { reach } from "../../data/reach.ts";
import { inferContract } from "../../runtime/plan/infer-contract.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import type { Contract } from "../../security/contract.ts";
import { isCovered, normalizePath } from "../../security/path-scope.ts";

/** Whether a node before `reader` may write a file, which then says nothing of what a run will read. */
export function isWrittenEarlier(reader: PlannedNode, path: string, contract: Contract): boolean {
  const normal = normalizePath(path);
  if (normal === undefined || !isCovered(normal, contract.write)) return false;
  const parentsOf = ({ incoming }: PlannedNode) => incoming.map(({ parent }) => parent);
  return [...reach(parentsOf(reader), parentsOf)].some((earlier) => {
    const { needs } = earlier.definition;
    if (needs.shell || earlier.node.type === "subflow") return true;
    const named = inferContract([earlier]).write;
    return named.length > 0 ? isCovered(normal, named) : needs.write !== undefined;
  });
}
