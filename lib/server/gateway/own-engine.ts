import * as z from "zod";
import { type Chosen, chosenEngine } from "../../gateway/chosen-engine.ts";
import type { StoredEngine } from "../../store/accounts.ts";
import type { Store } from "../../store/store.ts";
import { forbidden } from "../auth/refusals.ts";
import { notFound } from "../replies.ts";
import type { Call } from "./call.ts";
import { forUser, type Guarded, type UserCall } from "./guards.ts";
import { ownersOf } from "./owners.ts";

/** Of an engine or a link. It is shown to other people, also in terminals, so it is one plain line. */
export const nameSchema = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .regex(/^[^\p{Cc}\p{Bidi_Control}]*$/u, "It should be one line of plain text.");

export type OwnEngineCall = UserCall & { store: Store; engine: StoredEngine };

/** The user whose engine `:id` is. Neither a share nor owning the site lets anyone manage it. */
export function forEngineOwner(handle: (call: OwnEngineCall) => Promise<Response>): Guarded {
  return forUser(async (call) => {
    const engine = await ownEngine(call, call.param("id"));
    return handle({ ...call, engine, store: await call.project.stores.get() });
  });
}

export async function ownEngine(call: UserCall, id: string): Promise<StoredEngine> {
  const engine = await knownEngine(call, id);
  if (engine.ownerId === call.caller.id) return engine;
  throw forbidden("Only the engine's owner may do this.");
}

export async function knownEngine({ project }: Call, id: string): Promise<StoredEngine> {
  const engine = await (await project.stores.get()).engines.find(id);
  if (!engine) throw notFound("No engine has this id. It may have been deleted.");
  return engine;
}

export async function chosenAt({ site, project }: Call): Promise<Chosen> {
  return chosenEngine(await project.stores.get(), await ownersOf(site));
}
