import { useState } from "react";
import { reasonOf } from "./refused-error.ts";

/** Does one request at a time for a form, and keeps why the last one failed. */
export function useAction() {
  const [state, setState] = useState<{ isBusy: boolean; refusal?: string }>({ isBusy: false });

  async function perform(action: () => Promise<void>): Promise<void> {
    if (state.isBusy) return;
    setState({ isBusy: true });
    setState({ isBusy: false, refusal: await action().then(() => undefined, reasonOf) });
  }

  return { ...state, perform };
}
