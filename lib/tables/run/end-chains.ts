import type { Json } from "../../data/json.ts";
import type { Attempt } from "../../runtime/attempt.ts";
import { keyOf } from "../../runtime/events.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import { isTable } from "../table.ts";
import { StepTables } from "./step-tables.ts";

/** DuckDB bounds how deep a query nests, and each branch that rejoins doubles its size. */
const MAX_FUSED_STEPS = 48;

/** Writes out those of a node's tables that end a chain. The rest go on as part of a later query. */
export async function endChains(attempt: Attempt, output: Json): Promise<Json> {
  const { planned, run, frame } = attempt.owner;
  const settle = async (value: Json, port: string | undefined): Promise<Json> => {
    const record = isTable(value) ? run.tables.get(value.$table) : undefined;
    if (!record) return value;
    const isUnsteady = record.kind === "derived" && record.isUnsteady;
    const isLong = record.kind === "derived" && record.stepCount >= MAX_FUSED_STEPS;
    const isEnd =
      isLong ||
      standsAlone(attempt) ||
      endsAt(planned, port, isUnsteady, frame.setup.call.plan.nodes);
    return isEnd ? new StepTables(attempt).keep(value) : value;
  };
  const settled = await settle(output, attempt.port ?? planned.ports[0]);
  for (const [port, table] of Object.entries(attempt.emitted ?? {})) {
    attempt.emitted = { ...attempt.emitted, [port]: await settle(table, port) };
  }
  return settled;
}

/** What a node says of its own failure or time can hold only if its query is its own. */
function standsAlone({ owner: { planned, run, step }, filled }: Attempt): boolean {
  const { node, children } = planned;
  const target = run.setup.trial?.facts.part?.target;
  return (
    children.length === 0 ||
    node.onError === "route" ||
    node.retry !== undefined ||
    node.timeoutMs !== undefined ||
    filled?.keepsTable === true ||
    (target !== undefined && keyOf(target) === keyOf(step))
  );
}

function endsAt(
  planned: PlannedNode,
  port: string | undefined,
  isUnsteady: boolean,
  all: readonly PlannedNode[],
): boolean {
  const edges = [...new Set(planned.children)].flatMap((child) =>
    child.incoming
      .filter((edge) => edge.parent === planned && edge.port === port)
      .map((edge) => ({ child, edge })),
  );
  if (edges.some(({ child, edge }) => edge.setting || !canFuse(planned, child))) return true;
  if (!isUnsteady) return false;
  // Each reader would compute it anew, and they must all see the same rows.
  const readers = new Set(edges.map(({ child }) => child));
  const readsTwice = edges.some(({ child }) =>
    /^(partition|custom)$/.test(child.definition.table ?? ""),
  );
  const isNamed = all.some((other) => !readers.has(other) && names(other, planned));
  return edges.length > 1 || readsTwice || isNamed;
}

/** A child in a loop would compute its parent again in each pass. */
function canFuse(parent: PlannedNode, { definition, node, region }: PlannedNode): boolean {
  const passesOn = node.bypass || node.active === false || node.needsUserApproval;
  return definition.table !== undefined && !passesOn && region === parent.region;
}

function names({ definition, node }: PlannedNode, named: PlannedNode): boolean {
  return definition.table === "sql" && String(node.data.query).includes(`'${named.node.id}'`);
}
