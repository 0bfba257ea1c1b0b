import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { GatewayClient, GatewayError } from "../../engine-process/dial/gateway-client.ts";
import { CLAIM_SECRET_HEADER } from "../../gateway/engine-protocol.ts";

const ASK_EVERY_MS = 1000;

const openedSchema = z.object({ code: z.string(), claim_secret: z.string() });
const approvedSchema = z.object({
  token: z.string(),
  name: z.string(),
  owner: z.object({ public_address: z.string() }),
});

/** Shows a code, and gives the engine's token once a user has approved that code. */
export async function pair(
  url: string,
  serviceKey: string,
  say: (line: string) => void,
): Promise<string> {
  const gateway = new GatewayClient(url, { "x-api-key": serviceKey });
  const opening = gateway.call("POST", "engine/claims", { body: { name: hostname() } });
  const claim = openedSchema.safeParse(await opening.catch(explain)).data;
  if (!claim) throw new Error(`Pairing failed: there is no gateway at ${gateway.url}.`);
  say(`To pair this engine, open Engines at ${gateway.url}/nextviz and enter: ${claim.code}`);
  say("Where there is no editor, send it as { code } in a signed POST /api/v1/user/engine-claims.");

  const headers = { [CLAIM_SECRET_HEADER]: claim.claim_secret };
  for (; ; await sleep(ASK_EVERY_MS)) {
    const outcome = await gateway.call("GET", "engine/claim-token", { headers }).catch((thrown) => {
      if (!(thrown instanceof GatewayError && thrown.isPassing)) explain(thrown);
    });
    const approved = approvedSchema.safeParse(outcome).data;
    if (!approved) continue;
    say(`Paired as "${approved.name}", which belongs to ${approved.owner.public_address}.`);
    return approved.token;
  }
}

function explain(thrown: unknown): never {
  throw thrown instanceof GatewayError ? new Error(`Pairing failed: ${thrown.message}`) : thrown;
}
