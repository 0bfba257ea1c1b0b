import type { Flow } from "../../lib/flow/flow.ts";
import type { FlowSession } from "../state/flow-session.ts";
import { fitFlow } from "./arrange.ts";
import { flowOf } from "./session-steps.ts";

/** Puts a whole flow in the draft's place, as one edit, and saves it. */
export async function replaceFlow(session: FlowSession, flow: Flow): Promise<void> {
  const { edit, flush } = session.draft.getState();
  session.select();
  // Text that is half typed belongs to the settings as they were.
  session.workbench.setState({ typed: new Map() });
  const known = new Set(flowOf(session).nodes.map(({ id }) => id));
  session.clearLeftovers(flow.nodes.map(({ id }) => id).filter((id) => !known.has(id)));
  edit({ type: "replace-flow", flow });
  fitFlow(session);
  await flush();
}
