import { useCallback } from "react";
import { useProject } from "../state/hooks.ts";
import { addressedScreenId, addressOfScreen } from "./address.ts";

/** Shows a screen, and leaves an entry for Back. `address` may add the screen's own query. */
export function useGoToScreen(): (screenId: string, address?: string) => void {
  const showScreen = useProject((project) => project.showScreen);
  return useCallback(
    (screenId, address = addressOfScreen(screenId)) => {
      if (screenId !== addressedScreenId()) history.pushState(null, "", address);
      showScreen(screenId);
    },
    [showScreen],
  );
}
