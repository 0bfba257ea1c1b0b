import type { Finding } from "../../flow/problem.ts";
import { ERROR_PORT } from "../../node/ports.ts";
import type { IncomingEdge, PlannedNode } from "../../runtime/plan/plan.ts";
import { type Hole, isHole } from "../../runtime/templates/parse-template.ts";
import { givesTable } from "../table-role.ts";

const ADVICE =
  "A table goes out as its handle, without its rows. Put a data.rows before this node to send them.";

/** A handle is of no use outside its run, so whoever puts one in a `body` means its rows. */
export function handlesSent({ incoming, settings }: PlannedNode): Finding[] {
  const fed = incoming.filter((edge) => edge.setting === "body" && bringsTable(edge));
  const written = settings.templates.filter(
    ({ path, template }) =>
      path[0] === "body" && template.some((part) => isHole(part) && isTableInput(part, incoming)),
  );
  return [...fed, ...written].map(({ setting }) => ({
    severity: "warning",
    setting,
    message: ADVICE,
  }));
}

function isTableInput(hole: Hole, incoming: readonly IncomingEdge[]): boolean {
  const isInput = hole.kind === "path" && hole.root === "input" && hole.steps.length === 0;
  return isInput && incoming.length > 0 && incoming.every(bringsTable);
}

function bringsTable({ parent: { definition, node }, port }: IncomingEdge): boolean {
  const { table: role } = definition;
  return role !== undefined && givesTable(role) && port !== ERROR_PORT && !node.bypass;
}
