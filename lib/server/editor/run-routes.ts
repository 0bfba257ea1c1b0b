import { parsePayload } from "../../data/parse-payload.ts";
import { findFlow } from "../../discovery/find-flow.ts";
import type { Order } from "../../durable/control-run.ts";
import { localUser } from "../../durable/decision.ts";
import { openTrial } from "../../durable/open-trial.ts";
import { openRun } from "../../engine.ts";
import { messageOf, toFlowError } from "../../errors.ts";
import { readPins } from "../../project/pins.ts";
import type { Project } from "../../project/project.ts";
import type { ActiveRun } from "../../runtime/active-run.ts";
import type { RunReply, RunRequest } from "../editor-protocol.ts";
import { readJson } from "../read-json.ts";
import { jsonReply } from "../replies.ts";
import { runnablePlan } from "../runnable-plan.ts";
import type { Handler, Routes } from "./route.ts";
import { actOnRun, limitIn, rerun, runRequest } from "./run-orders.ts";

const act =
  (action: Order["action"]): Handler =>
  async ({ project, request, id: runId }) => {
    const by = `${localUser()} in the editor`;
    await actOnRun(project, runId, { action, by, json: (schema) => readJson(request, schema) });
    return jsonReply({ runId }, 202);
  };

export const RUN_ROUTES: Routes = {
  runs: {
    GET: ({ project, url }) => listRuns(project, url.searchParams),
    POST: ({ project, request }) => startRun(project, request),
  },
  "runs/:id/cancel": { POST: act("cancel") },
  "runs/:id/pause": { POST: act("pause") },
  "runs/:id/resume": { POST: act("resume") },
  "runs/:id/rerun": {
    async POST({ project, request, id }) {
      const run = await rerun(project, id, (schema) => readJson(request, schema));
      return jsonReply({ runId: run.setup.runId }, 202);
    },
  },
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
  const flowId = query.get("flow") ?? undefined;
  return jsonReply(await project.history.list({ flowId, limit: limitIn(query) }));
}
