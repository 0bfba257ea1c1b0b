import { useState } from "react";
import { loadAsset } from "../api/assets.ts";
import { useProject } from "../state/hooks.ts";

export type Monaco = typeof import("../assets/monaco.ts");

/** Nothing is fetched until `load` is called. After a failure, it can be called again. */
export function useMonaco() {
  const { http, isDeployed } = useProject((project) => project.api);
  const [monaco, setMonaco] = useState<Monaco>();
  const [hasFailed, setFailed] = useState(false);

  async function load() {
    // A deployed app has no Monaco, and shows code in the plain box.
    if (isDeployed) return;
    try {
      const loaded = await loadAsset<Monaco>(http, "monaco");
      await loaded.loadStyles();
      setMonaco(loaded);
      setFailed(false);
    } catch {
      setFailed(true);
    }
  }

  return { monaco, hasFailed, load };
}
