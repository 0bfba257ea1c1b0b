import * as z from "zod";
import { jsonReply } from "../replies.ts";
import { forUser, type Routes, type UserCall } from "./guards.ts";

const KEY = "favorite_presets";

// They are not checked against the flows, which would tell a stranger what flows there are.
const favourites = z.array(z.string().min(1).max(200)).max(200);

export const FAVOURITE_ROUTES: Routes = {
  "/api/v1/user/state/favorite_presets": { GET: forUser(show), PUT: forUser(replace) },
};

async function show({ project, caller }: UserCall): Promise<Response> {
  const { settings } = await project.stores.get();
  return jsonReply((await settings.ofUser(caller.id, KEY)) ?? []);
}

async function replace({ project, caller, json }: UserCall): Promise<Response> {
  const ids = [...new Set(await json(favourites))];
  await (await project.stores.get()).settings.setOfUser(caller.id, KEY, ids);
  return jsonReply(ids);
}
