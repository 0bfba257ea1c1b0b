import { isMember } from "../../gateway/membership.ts";
import { forbidden } from "../auth/refusals.ts";
import type { UserCall } from "./guards.ts";
import { ownersOf } from "./owners.ts";

export async function requireMember({ site, project, caller }: UserCall): Promise<void> {
  if (await isMember(await project.stores.get(), await ownersOf(site), caller.id)) return;
  throw forbidden("An owner of this site has to share a flow or an engine with you first.");
}
