import { planOf } from "../discovery/find-flow.ts";
import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { messageOf } from "../errors.ts";
import type { Plan } from "../runtime/plan/plan.ts";
import { HttpError } from "./replies.ts";

/** To a webhook's caller a broken flow is the server's fault. This is for one who can see the flow. */
export function runnablePlan(loaded: LoadedFlow): Plan {
  try {
    return planOf(loaded);
  } catch (thrown) {
    throw new HttpError(422, "INVALID_FLOW", messageOf(thrown));
  }
}
