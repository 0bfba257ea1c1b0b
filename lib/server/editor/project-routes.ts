import { setTimeout as sleep } from "node:timers/promises";
import { findFlow } from "../../discovery/find-flow.ts";
import { FlowError } from "../../errors.ts";
import { exportFlow } from "../../project/export-flow.ts";
import { listModules } from "../../project/list-modules.ts";
import type { Project } from "../../project/project.ts";
import type { ExportReply, FlowView } from "../editor-protocol.ts";
import { eventStream } from "../event-stream.ts";
import { viewOf } from "../flow-views.ts";
import { jsonReply } from "../replies.ts";
import { explainBrokenFile } from "./explain-broken-file.ts";
import { cardOf, projectView } from "./project-views.ts";
import type { Call, Routes } from "./route.ts";

const POLL_MS = 300;

export const PROJECT_ROUTES: Routes = {
  project: { GET: async ({ project }) => jsonReply(await projectView(project)) },
  changes: { GET: ({ project }) => streamChanges(project) },
  "flows/:id": { GET: async ({ project, id }) => jsonReply(await flowView(project, id)) },
  "flows/:id/export": { GET: async (call) => jsonReply(await exportReply(call)) },
  modules: { GET: async ({ project }) => jsonReply(await listModules(project)) },
  "cards/:id": { GET: async ({ project, id }) => jsonReply(await cardOf(project, id)) },
};

export async function flowView(project: Project, id: string): Promise<FlowView> {
  const loaded = await findFlow(project.registry, id);
  const view = viewOf(loaded, await project.registry.flows());
  return loaded.flow ? view : { ...view, ...(await explainBrokenFile(project, loaded)) };
}

async function exportReply({ project, id, url }: Call): Promise<ExportReply> {
  try {
    return { text: await exportFlow(project, id) };
  } catch (thrown) {
    if (!(thrown instanceof FlowError && url.searchParams.has("quiet"))) throw thrown;
    return { error: { code: thrown.code, message: thrown.message } };
  }
}

/** Looks rather than watches: it is cheap, and works on every file system and for new folders. */
async function streamChanges(project: Project): Promise<Response> {
  const { registry } = project;
  const look = async () => [
    await registry.flows(),
    await registry.nodes(),
    await setSecrets(project),
  ];
  let seen = await look();
  return eventStream(async ({ send, closed }) => {
    while (!closed.aborted) {
      await sleep(POLL_MS, undefined, { ref: false });
      const earlier = seen;
      seen = await look();
      if (seen.some((part, at) => part !== earlier[at])) send("{}");
    }
  });
}

/** The names that have a value. A store that fails must not end the news of files. */
async function setSecrets(project: Project): Promise<string | undefined> {
  return (await project.secrets.namesInUse().catch(() => undefined))?.join();
}
