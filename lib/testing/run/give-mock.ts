import type { Json } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import { runsPerRow } from "../../node/per-row.ts";
import type { Attempt } from "../../runtime/attempt.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import type { Mock } from "../../runtime/trial.ts";
import { waitUntil } from "../../runtime/wait-until.ts";
import { GAS_PRICES } from "../../security/gas.ts";
import { isTable } from "../../tables/table.ts";
import { givesTable } from "../../tables/table-role.ts";
import type { CaseMock } from "../test-file.ts";

const SETS_VARIABLE = ["variable", "accumulator"];

/** Ends a try as its mock says. A failure is thrown, so that `retry` and `onError` see it. */
export async function giveMock(attempt: Attempt, mock: CaseMock): Promise<Json> {
  const { node } = attempt.planned;
  const { error, afterSeconds, output = attempt.scope.input } = mock;
  attempt.charge(GAS_PRICES.node);
  if (afterSeconds !== undefined) await waitUntil(attempt, Date.now() + afterSeconds * 1000);
  if (error !== undefined) {
    const said = typeof error === "string" ? { message: error } : error;
    throw new FlowError(said.code ?? "NODE_FAILED", said.message ?? "The mock failed.");
  }

  let given: Mock = { output, emitted: mock.outputs };
  if (standsForTable(attempt)) {
    const { withTables } = await import("../../tables/run/mock-tables.ts");
    given = await withTables(attempt, given);
  }
  attempt.port = mock.handle;
  attempt.emitted = given.emitted;
  attempt.variable =
    mock.sets ?? (SETS_VARIABLE.includes(node.type) ? String(node.data.name) : undefined);
  return given.output;
}

/** A mock may leave out any field but the one that a child reads as `${1}`. */
export function lacksText(planned: PlannedNode, output: Json): boolean {
  const { definition, children } = planned;
  const isRead = children.some(({ incoming, node }) => {
    const place = incoming.findIndex(({ parent }) => parent === planned) + 1;
    return JSON.stringify(node.data).includes(`\${${place}}`);
  });
  if (!isRead || !definition.asText || isTable(output)) return false;
  try {
    return typeof definition.asText(output) !== "string";
  } catch {
    return true;
  }
}

function standsForTable({ planned: { definition, node }, scope }: Attempt): boolean {
  const { table: role, perRow } = definition;
  if (perRow && runsPerRow(node.data, scope.input)) return true;
  return role !== undefined && role !== "custom" && givesTable(role);
}
