import { expect, vi } from "vitest";
import { chain, set } from "../../support/flows.ts";

export const EDITOR = "/api/v1/editor";

export const ASKING_FLOW = chain({ a: { ...set(1), needsUserApproval: true } });

export const CARD_FILES = { "nodes/set.tsx": "export default () => <b>A card</b>;" };

/** Presses Run on the flow `f`, and gives the run's id. */
export async function startRun(site, sender) {
  return (await site.json(sender, "POST", `${EDITOR}/runs`, { flowId: "f", payload: "{}" })).runId;
}

export function untilStatus({ project }, runId, status) {
  const { history } = project.engine();
  const check = async () => expect((await history.run(runId)).status).toBe(status);
  return vi.waitFor(check, { interval: 5, timeout: 10_000 });
}
