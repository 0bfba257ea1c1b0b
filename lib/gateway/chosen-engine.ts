import * as z from "zod";
import type { StoredEngine } from "../store/accounts.ts";
import type { Store } from "../store/store.ts";

const SETTING = "engine";

const choiceSchema = z
  .object({ engineId: z.string(), name: z.string(), chosenBy: z.string() })
  .nullable();

export type Chosen =
  | { kind: "local" }
  | { kind: "remote"; engine: StoredEngine }
  /** Work must go nowhere: the local engine is not what was chosen either. `reason` is a sentence. */
  | { kind: "lost"; engineId: string; name: string; reason: string };

/**
 * Where the project's work goes, as of this moment. Whoever hands out work passes the site's
 * `owners`, since a choice lapses with the authority of the one who made it.
 */
export async function chosenEngine(store: Store, owners?: readonly string[]): Promise<Chosen> {
  const choice = choiceSchema.parse(await store.settings.ofProject(SETTING));
  if (!choice) return { kind: "local" };
  const { engineId, chosenBy } = choice;
  const engine = await store.engines.find(engineId);
  const lost = (why: string): Chosen => {
    const { name } = engine ?? choice;
    const reason = `The project's engine "${name}" ${why}. An owner has to choose an engine again.`;
    return { kind: "lost", engineId, name, reason };
  };
  if (!engine) return lost("has been deleted");
  if (owners?.includes(chosenBy) === false) return lost("was chosen by a former owner");
  if (await mayUse(store, engine, chosenBy)) return { kind: "remote", engine };
  return lost("is no longer shared with the owner who chose it");
}

/** With no engine, the local one. */
export function chooseEngine(store: Store, chosenBy: string, engine?: StoredEngine): Promise<void> {
  const choice = engine ? { engineId: engine.id, name: engine.name, chosenBy } : null;
  return store.settings.setOfProject(SETTING, choice);
}

export async function mayUse(store: Store, engine: StoredEngine, userId: string): Promise<boolean> {
  if (engine.ownerId === userId) return true;
  return (await store.engines.shares(engine.id)).some(({ id }) => id === userId);
}
