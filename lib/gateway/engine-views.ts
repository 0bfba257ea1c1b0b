import { graceMs } from "../engine-process/grace.ts";
import type { Named, StoredEngine } from "../store/accounts.ts";
import type { Chosen } from "./chosen-engine.ts";
import type { EngineChoice, EngineView, Person } from "./engine-protocol.ts";

export function personOf({ id, username }: Named): Person {
  return { user_id: id, username, public_address: id };
}

export function engineViewOf(engine: StoredEngine, chosen: Chosen): EngineView {
  const { id, name, ownerId, ownerName, seenAt, createdAt } = engine;
  return {
    id,
    name,
    owner: personOf({ id: ownerId, username: ownerName }),
    status: seenAt !== null && seenAt > Date.now() - graceMs() ? "online" : "offline",
    last_seen_at: seenAt === null ? null : new Date(seenAt).toISOString(),
    created_at: new Date(createdAt).toISOString(),
    is_chosen: chosen.kind === "remote" && chosen.engine.id === id,
  };
}

export function choiceViewOf(chosen: Chosen): EngineChoice {
  if (chosen.kind === "local") return chosen;
  if (chosen.kind === "remote") return { ...chosen, engine: engineViewOf(chosen.engine, chosen) };
  const { engineId, ...rest } = chosen;
  return { ...rest, engine_id: engineId };
}
