import * as z from "zod";
import type { KillSwitchView } from "../../gateway/kill-switch-protocol.ts";
import { jsonReply } from "../replies.ts";
import type { Call } from "./call.ts";
import { forOwner, forService, type Routes } from "./guards.ts";

const typeNames = z.array(z.string().min(1).max(200)).max(1000);

export const KILL_SWITCH_ROUTES: Routes = {
  "/api/v1/system/disabled-components": { GET: forService(listAll) },
  "/api/v1/project/disabled-components": { GET: forOwner(show), PUT: forOwner(replace) },
};

async function listAll({ project }: Call): Promise<Response> {
  const { stored, inEnvironment } = await project.killSwitch.lists();
  return jsonReply([...new Set([...stored, ...inEnvironment])].sort());
}

async function show({ project }: Call): Promise<Response> {
  const { stored, inEnvironment } = await project.killSwitch.lists();
  return jsonReply({ disabled: stored, from_environment: inEnvironment } satisfies KillSwitchView);
}

async function replace(call: Call): Promise<Response> {
  await call.project.killSwitch.set(await call.json(typeNames));
  return show(call);
}
