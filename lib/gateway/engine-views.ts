import type { Named, StoredEngine } from "../store/accounts.ts";
import type { Store } from "../store/store.ts";
import type { Chosen } from "./chosen-engine.ts";
import {
  type EngineChoice,
  type EngineView,
  MOST_WAITING_RUNS,
  type Person,
} from "./engine-protocol.ts";

export function personOf({ id, username }: Named): Person {
  return { user_id: id, username, public_address: id };
}

export function engineViewOf(engine: StoredEngine, chosen: Chosen): EngineView {
  const { id, name, ownerId, ownerName, seenAt, onlineUntil, createdAt } = engine;
  return {
    id,
    name,
    owner: personOf({ id: ownerId, username: ownerName }),
    status: (onlineUntil ?? 0) > Date.now() ? "online" : "offline",
    last_seen_at: seenAt === null ? null : new Date(seenAt).toISOString(),
    created_at: new Date(createdAt).toISOString(),
    is_chosen: chosen.kind === "remote" && chosen.engine.id === id,
  };
}

export async function choiceViewOf(chosen: Chosen, { engineJobs }: Store): Promise<EngineChoice> {
  if (chosen.kind === "local") return chosen;
  if (chosen.kind === "remote") {
    const waiting = await engineJobs.runsAwaitingEngine(MOST_WAITING_RUNS);
    return { ...chosen, engine: engineViewOf(chosen.engine, chosen), waiting_runs: waiting.length };
  }
  const { engineId, ...rest } = chosen;
  return { ...rest, engine_id: engineId };
}
