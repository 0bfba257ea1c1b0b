import type { ReactNode } from "react";
import { useIsReadOnly } from "../state/hooks.ts";

/** Its controls are disabled where the flow is read-only. */
export function Editable({ children }: { children: ReactNode }) {
  return (
    <fieldset role="none" disabled={useIsReadOnly()} className="flex min-w-0 flex-col gap-3">
      {children}
    </fieldset>
  );
}
