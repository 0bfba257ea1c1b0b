import { numberFromEnv } from "../data/env-settings.ts";

/** How long a remote engine may be out of touch before it counts as offline. */
export function graceMs(): number {
  return numberFromEnv("NEXTVIZ_ENGINE_GRACE_MS", 10_000);
}
