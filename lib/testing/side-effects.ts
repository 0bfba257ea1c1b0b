import type { AuditEntry } from "../runtime/events.ts";
import type { PlannedNode } from "../runtime/plan/plan.ts";

/** What each act at the gate would do, or `undefined` where a case can let it happen. */
export const EFFECTS: Record<AuditEntry["act"], string | undefined> = {
  http: "send a request",
  connect: "open a connection",
  write: "write a file",
  shell: "run a command",
  process: "start a process",
  vectors: "use the vector store",
  read: undefined,
  table: undefined,
  tool: undefined,
  // A case has its own of these.
  secret: undefined,
  global: undefined,
  memory: undefined,
};

/** Whether a node is known to reach outside a case. The gate finds the rest, such as a `fetch`. */
export function needsMock({ node, definition }: PlannedNode): boolean {
  const { sideEffects, file, trigger, table } = definition;
  if (file !== undefined) return sideEffects || definition.package !== undefined;
  if (node.type === "logData") return node.data.file !== undefined;
  const staysInside = trigger || node.type === "global" || (table && table !== "write");
  return sideEffects && !staysInside;
}
