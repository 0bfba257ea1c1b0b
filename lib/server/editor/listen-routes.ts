import { FlowError } from "../../errors.ts";
import { webhooksOf } from "../../flow/webhooks.ts";
import { readableFlow } from "../../project/flow-files.ts";
import { testDataMasker } from "../../project/test-data.ts";
import type { Hear } from "../../project/trigger-listeners.ts";
import { eventStream } from "../event-stream.ts";
import type { Call, Routes } from "./route.ts";
import type { Caught } from "./trial-protocol.ts";

export const LISTEN_ROUTES: Routes = { "flows/:id/listen": { GET: listen } };

/** It only watches: the request is answered, and its run is made, as they would be anyway. */
async function listen({ project, url, id: flowId }: Call): Promise<Response> {
  const nodeId = url.searchParams.get("trigger") ?? "";
  const { flow } = await readableFlow(project, flowId);
  if (!webhooksOf(flow).some((webhook) => webhook.nodeId === nodeId)) {
    throw new FlowError("INVALID_INPUT", `The flow has no webhook or form "${nodeId}".`);
  }

  return eventStream(async ({ send, close, closed }) => {
    const [payload, run] = await new Promise<Parameters<Hear>>((resolve) => {
      project.listeners.add({ flowId, nodeId, hear: (...heard) => resolve(heard) }, closed);
    });
    // A form may have gained a password field meanwhile.
    const mask = await testDataMasker(project, (await readableFlow(project, flowId)).flow);
    // Only the store can say whether it repeats an earlier delivery.
    await project.flush();
    const caught: Caught = { payload: mask(payload), runId: run?.duplicateOf ?? run?.setup.runId };
    send(JSON.stringify(caught));
    close();
  });
}
