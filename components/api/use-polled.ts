import { useCallback, useEffect, useRef } from "react";
import { type Loaded, useLoaded } from "./use-loaded.ts";

/** As `useLoaded`, and again at intervals while the tab is visible. */
export function usePolled<T>(
  load: (signal: AbortSignal) => Promise<T>,
  everyMs: number,
): Loaded<T> {
  const underWay = useRef(0);
  const loaded = useLoaded(
    useCallback(
      (signal) => {
        underWay.current++;
        return load(signal).finally(() => underWay.current--);
      },
      [load],
    ),
  );

  const { reload } = loaded;
  useEffect(() => {
    function refresh() {
      // Reloading gives up the request before it, so a slow one would never arrive.
      if (!document.hidden && underWay.current === 0) reload();
    }
    const timer = setInterval(refresh, everyMs);
    document.addEventListener("visibilitychange", refresh);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, [reload, everyMs]);

  return loaded;
}
