import * as z from "zod";
import { chooseEngine, mayUse } from "../../gateway/chosen-engine.ts";
import type { EngineAuthInfo, EngineToken, NewEngine } from "../../gateway/engine-protocol.ts";
import { choiceViewOf, engineViewOf } from "../../gateway/engine-views.ts";
import { createEngine, resetToken, shareEngine, sharesOf } from "../../gateway/engines.ts";
import { forbidden } from "../auth/refusals.ts";
import { jsonReply, notFound } from "../replies.ts";
import {
  type EngineCall,
  forEngine,
  forOwner,
  forUser,
  type Routes,
  type UserCall,
} from "./guards.ts";
import { requireMember } from "./members.ts";
import {
  chosenAt,
  forEngineOwner,
  knownEngine,
  nameSchema,
  type OwnEngineCall,
} from "./own-engine.ts";

const naming = z.object({ name: nameSchema });
const sharing = z.object({ share_with_identifier: z.string().trim().min(1).max(100) });
const choosing = z.object({ engine_id: z.string().nullable() });

export const ENGINE_ROUTES: Routes = {
  "/api/v1/user/engines": { GET: forUser((call) => list(call, "ownedBy")), POST: forUser(create) },
  "/api/v1/user/engines/:id": { DELETE: forEngineOwner(remove) },
  "/api/v1/user/engines/:id/reset-token": { POST: forEngineOwner(reset) },
  "/api/v1/user/engines/:id/update-name": { PUT: forEngineOwner(rename) },
  "/api/v1/user/shared-engines": { GET: forUser((call) => list(call, "sharedWith")) },
  "/api/v1/engines/:id/shares": {
    GET: forEngineOwner(async ({ store, engine }) => jsonReply(await sharesOf(store, engine.id))),
    POST: forEngineOwner(share),
  },
  "/api/v1/engines/:id/shares/:user": { DELETE: forEngineOwner(revoke) },
  "/api/v1/engine/get-engine-auth-info": { GET: forEngine(showAuthInfo) },
  "/api/v1/project/engine": { GET: forOwner(showChoice), PUT: forOwner(choose) },
};

async function list(call: UserCall, which: "ownedBy" | "sharedWith"): Promise<Response> {
  const engines = await (await call.project.stores.get()).engines[which](call.caller.id);
  const chosen = await chosenAt(call);
  return jsonReply(engines.map((engine) => engineViewOf(engine, chosen)));
}

async function create(call: UserCall): Promise<Response> {
  await requireMember(call);
  const { name } = await call.json(naming);
  const { engine, token } = await createEngine(await call.project.stores.get(), call.caller, name);
  const view = engineViewOf(engine, await chosenAt(call));
  return jsonReply({ ...view, raw_token: token } satisfies NewEngine, 201);
}

async function remove({ store, engine }: OwnEngineCall): Promise<Response> {
  await store.engines.delete(engine.id);
  return jsonReply({ status: "deleted" });
}

async function reset({ store, engine: { id } }: OwnEngineCall): Promise<Response> {
  return jsonReply({ token: await resetToken(store, id), engine_id: id } satisfies EngineToken);
}

async function rename(call: OwnEngineCall): Promise<Response> {
  const { name } = await call.json(naming);
  await call.store.engines.rename(call.engine.id, name);
  return jsonReply(engineViewOf({ ...call.engine, name }, await chosenAt(call)));
}

async function share(call: OwnEngineCall): Promise<Response> {
  await requireMember(call);
  const { share_with_identifier } = await call.json(sharing);
  const shared = await shareEngine(call.store, call.engine, share_with_identifier);
  if (!shared) throw notFound("Nobody has this username. Give their address instead.");
  return jsonReply(shared, 201);
}

async function revoke({ store, engine, param }: OwnEngineCall): Promise<Response> {
  const user = await store.users.find(param("user"));
  const wasShared = user && (await store.engines.revoke(engine.id, user.id));
  if (!wasShared) throw notFound("The engine is not shared with this user.");
  return jsonReply({ status: "revoked" });
}

async function showAuthInfo({ project, engine: { id, name, ownerId } }: EngineCall) {
  const shares = await (await project.stores.get()).engines.shares(id);
  const authorized_addresses = [ownerId, ...shares.map((user) => user.id)];
  return jsonReply({ engine_id: id, name, authorized_addresses } satisfies EngineAuthInfo);
}

async function showChoice(call: UserCall): Promise<Response> {
  return jsonReply(await choiceViewOf(await chosenAt(call), await call.project.stores.get()));
}

async function choose(call: UserCall): Promise<Response> {
  const { engine_id: id } = await call.json(choosing);
  const store = await call.project.stores.get();
  const engine = id === null ? undefined : await knownEngine(call, id);
  if (engine && !(await mayUse(store, engine, call.caller.id))) {
    throw forbidden("Choose an engine of your own, or one that is shared with you.");
  }
  await chooseEngine(store, call.caller.id, engine);
  return showChoice(call);
}
