// What the editor asks of runs, in development and in a deployed app alike.
import * as z from "zod";
import { controlRun, type Order } from "../../durable/control-run.ts";
import { openRerun } from "../../durable/rerun.ts";
import { jsonSetting } from "../../node/settings.ts";
import type { Project } from "../../project/project.ts";
import type { ActiveRun } from "../../runtime/active-run.ts";
import type { Decision, RunRequest } from "../editor-protocol.ts";

const MAX_LISTED = 500;

export const runRequest = z.object({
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

const rerunRequest = z.object({ nodeId: z.string(), pass: z.int().min(0).optional() });

/** Reads a request's JSON body. */
type ReadJson = <T>(schema: z.ZodType<T>) => Promise<T>;

export function limitIn(query: URLSearchParams): number {
  return Math.min(Math.max(Math.trunc(Number(query.get("limit"))) || 50, 1), MAX_LISTED);
}

/** `by` is recorded as whoever approved or rejected. Gives the run, if it goes on in this process. */
export async function actOnRun(
  project: Project,
  runId: string,
  { action, by, json }: { action: Order["action"]; by: string; json: ReadJson },
): Promise<ActiveRun | undefined> {
  const isVerdict = action === "approve" || action === "reject";
  const order = isVerdict ? { action, by, ...(await json(decision)) } : { action };
  const active = project.activeRuns.get(runId);
  // With no store, a run can still be stopped.
  if (active && action === "cancel") active.cancel();
  else (await controlRun(project, runId, order))?.proceed();
  return project.activeRuns.get(runId);
}

export async function rerun(project: Project, runId: string, json: ReadJson): Promise<ActiveRun> {
  const run = await openRerun(project, runId, await json(rerunRequest));
  run.proceed();
  return run;
}
