import { useCallback } from "react";
import type { Stored } from "../../lib/server/editor/history-protocol.ts";
import type { Loaded } from "../api/use-loaded.ts";
import { usePolled } from "../api/use-polled.ts";
import { useProject } from "../state/hooks.ts";

export type Query = Record<string, string | number | undefined>;

/**
 * Reads a history route, and again at intervals while the tab is visible. `query` is called each
 * time, so that a range such as "the last hour" moves on. Wrap it in `useCallback`.
 */
export function useStored<T>(
  route: string,
  query: () => Query,
  everyMs: number,
): Loaded<Stored<T>> {
  const http = useProject((project) => project.api.http);
  return usePolled(
    useCallback(
      (signal) => http.get<Stored<T>>(`${http.route(route)}?${searchOf(query())}`, signal),
      [http, route, query],
    ),
    everyMs,
  );
}

/** Without the entries that are empty. */
export function searchOf(query: Query): URLSearchParams {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
}
