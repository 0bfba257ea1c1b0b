import * as z from "zod";
import { parsePayload } from "../../data/parse-payload.ts";
import { findFlow } from "../../discovery/find-flow.ts";
import { controlRun, type Order } from "../../durable/control-run.ts";
import { localUser } from "../../durable/decision.ts";
import { openTrial } from "../../durable/open-trial.ts";
import { openRerun } from "../../durable/rerun.ts";
import { openRun } from "../../engine.ts";
import { messageOf, toFlowError } from "../../errors.ts";
import { jsonSetting } from "../../node/settings.ts";
import { readPins } from "../../project/pins.ts";
import type { Project } from "../../project/project.ts";
import type { ActiveRun } from "../../runtime/active-run.ts";
import type { Decision, RunReply, RunRequest } from "../editor-protocol.ts";
import { readJson } from "../read-json.ts";
import { jsonReply } from "../replies.ts";
import { runnablePlan } from "../runnable-plan.ts";
import type { Handler, Routes } from "./route.ts";

const MAX_LISTED = 500;

const runRequest = z.object({
  flowId: z.string(),
  payload: z.string(),
  trigger: z.string().optional(),
  part: z
    .object({
      extent: z.enum(["node", "from", "upTo"]),
      nodeId: z.string(),
      runId: z.string().optional(),
    })
    .optional(),
}) satisfies z.ZodType<RunRequest>;

const decision = z.object({
  nodeId: z.string().optional(),
  stepKey: z.string().optional(),
  settings: z.record(z.string(), jsonSetting).optional(),
}) satisfies z.ZodType<Decision>;

const act =
  (action: Order["action"]): Handler =>
  ({ project, request, id }) =>
    actOnRun(project, request, id, action);

export const RUN_ROUTES: Routes = {
  runs: {
    GET: ({ project, url }) => listRuns(project, url.searchParams),
    POST: ({ project, request }) => startRun(project, request),
  },
  "runs/:id/cancel": { POST: act("cancel") },
  "runs/:id/pause": { POST: act("pause") },
  "runs/:id/resume": { POST: act("resume") },
  "runs/:id/rerun": { POST: ({ project, request, id }) => rerun(project, request, id) },
  "runs/:id/approve": { POST: act("approve") },
  "runs/:id/reject": { POST: act("reject") },
};

async function startRun(project: Project, request: Request): Promise<Response> {
  const order = await readJson(request, runRequest);
  try {
    const run = await openEditorRun(project, order);
    run.proceed();
    return jsonReply({ runId: run.setup.runId } satisfies RunReply, 202);
  } catch (thrown) {
    // Asking for a node before its parents have run is an everyday thing, and no fault.
    const isObstacle = order.part && toFlowError(thrown).code === "INVALID_INPUT";
    if (isObstacle) return jsonReply({ obstacle: messageOf(thrown) } satisfies RunReply);
    throw thrown;
  }
}

/** The only place where pins are read for a run. */
async function openEditorRun(project: Project, order: RunRequest): Promise<ActiveRun> {
  const { flowId, trigger, part } = order;
  const plan = runnablePlan(await findFlow(project.registry, flowId));
  const payload = parsePayload(order.payload);
  const pins = await readPins(project, flowId);
  const inUse = pins.filter(({ nodeId, type }) => plan.byId.get(nodeId)?.node.type === type);
  if (!part && inUse.length === 0) return openRun(project, plan, payload, { trigger });
  const mocks = new Map(inUse.map((pin) => [pin.nodeId, pin]));
  return openTrial(project, plan, { payload, trigger, mocks, part });
}

async function listRuns(project: Project, query: URLSearchParams): Promise<Response> {
  const limit = Math.min(Math.max(Math.trunc(Number(query.get("limit"))) || 50, 1), MAX_LISTED);
  return jsonReply(await project.history.list({ flowId: query.get("flow") ?? undefined, limit }));
}

async function actOnRun(
  project: Project,
  request: Request,
  runId: string,
  action: Order["action"],
): Promise<Response> {
  const by = `${localUser()} in the editor`;
  const isVerdict = action === "approve" || action === "reject";
  const order = isVerdict ? { action, by, ...(await readJson(request, decision)) } : { action };
  const active = project.activeRuns.get(runId);
  // With no store, a run can still be stopped.
  if (active && action === "cancel") active.cancel();
  else (await controlRun(project, runId, order))?.proceed();
  return jsonReply({ runId }, 202);
}

async function rerun(project: Project, request: Request, runId: string): Promise<Response> {
  const from = await readJson(
    request,
    z.object({ nodeId: z.string(), pass: z.int().min(0).optional() }),
  );
  const run = await openRerun(project, runId, from);
  run.proceed();
  return jsonReply({ runId: run.setup.runId }, 202);
}
