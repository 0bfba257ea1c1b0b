// A share link names its flow by id, so it must follow that flow, and never pass to another that takes the id.
import type { Links } from "../store/accounts.ts";
import { NoStoreError } from "../store/store-keeper.ts";
import type { Project } from "./project.ts";

/** For a flow that is deleted, and for a new one: a file that was deleted by hand leaves its links. */
export async function dropLinks(project: Project, flowId: string): Promise<void> {
  await (await linksOf(project))?.deleteAll(flowId);
}

export async function moveLinks(project: Project, from: string, to: string): Promise<void> {
  if (from === to) return;
  await dropLinks(project, to);
  await (await linksOf(project))?.moveAll(from, to);
}

async function linksOf({ stores }: Project): Promise<Links | undefined> {
  try {
    return stores.exists() ? (await stores.get()).links : undefined;
  } catch (thrown) {
    if (!(thrown instanceof NoStoreError)) throw thrown;
    return undefined;
  }
}
