import { userInfo } from "node:os";
import { isDeepStrictEqual } from "node:util";
import type { z } from "zod";
import { explainIssues, unknownKeyMessage } from "../data/explain-issues.ts";
import { type Json, type JsonObject, ownField } from "../data/json.ts";
import { suggest } from "../data/near-miss.ts";
import { FlowError } from "../errors.ts";
import type { NodeDefinition } from "../node/define-node.ts";
import type { RunCommand } from "../project/run-command.ts";
import { StateError } from "../project/state-error.ts";
import { type Events, keyOf, nameOf } from "../runtime/events.ts";
import { type Plan, planAt } from "../runtime/plan/plan.ts";
import { pendingSteps } from "../runtime/read-steps.ts";
import { MASK } from "../security/masker.ts";

export interface Verdict {
  action: "approve" | "reject";
  /** Who decided, for the record. */
  by: string;
  /** By default, the step that has waited longest. */
  nodeId?: string;
  /** One exact step, as `keyOf` names it, where a node waits in several passes. */
  stepKey?: string;
  /** Settings to run with in place of those that were put up. */
  settings?: JsonObject;
}

/** A verdict as a command for one exact step, so that it can take effect only once. */
export function toDecision(verdict: Verdict, shownEvents: Events, plan: Plan): RunCommand {
  const { action, by, nodeId, stepKey, settings = {} } = verdict;
  const pending = pendingSteps(shownEvents).filter(
    ({ step }) => stepKey === undefined || keyOf(step) === stepKey,
  );
  const chosen = pending.find(({ step }) => nodeId === undefined || nameOf(step) === nodeId);
  if (!chosen) {
    const advice = suggest(nodeId ?? "", new Set(pending.map(({ step }) => nameOf(step))));
    throw new StateError("CONFLICT", `No such step of the run is waiting for approval.${advice}`);
  }
  const { step, node } = chosen;
  if (action === "reject") return { action: "decide", step, decision: { by, approved: false } };

  // A setting that comes back as it was shown, masks and all, is not an edit.
  const edits = Object.entries(settings).filter(
    ([name, value]) => !isDeepStrictEqual(value, ownField(node.settings, name)),
  );
  const definition = planAt(plan, step.scope)?.byId.get(step.nodeId)?.definition;
  for (const [name, value] of edits) {
    const fault = faultOfEdit(definition, name, value);
    if (fault) throw new FlowError("INVALID_INPUT", `The edit of "${name}": ${fault}`);
  }
  return {
    action: "decide",
    step,
    decision: { by, approved: true, edits: Object.fromEntries(edits) },
  };
}

function faultOfEdit(definition: NodeDefinition | undefined, name: string, value: Json) {
  if (definition?.perRow && name === "runs") {
    return "It decides what is put up for approval. Reject the step and change the flow.";
  }
  const shape: Record<string, z.ZodType> = definition?.settings.shape ?? {};
  const schema = Object.hasOwn(shape, name) ? shape[name] : undefined;
  if (!schema) return unknownKeyMessage(name, Object.keys(shape));
  if (JSON.stringify(value).includes(MASK)) {
    return "It holds a masked secret. Leave it as it is, or reject the step and change the flow.";
  }
  return explainIssues(schema, value)[0]?.message;
}

/** The account that this process runs as. */
export function localUser(): string {
  try {
    return userInfo().username;
  } catch {
    return `user ${process.getuid?.()}`;
  }
}
