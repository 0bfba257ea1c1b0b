import { FileWarning } from "lucide-react";
import type { ReactNode } from "react";
import { useVersions } from "../state/hooks.ts";
import { Placeholder } from "../ui/placeholder.tsx";

/** Stands in for the canvas while the chosen version is no flow. */
export function UnlessUnreadable({ children }: { children: ReactNode }) {
  const fault = useVersions(({ shown }) => shown?.version.fault);
  if (fault === undefined) return children;
  return (
    <Placeholder icon={FileWarning} title="This version cannot be drawn or restored">
      <p role="status" className="wrap-anywhere whitespace-pre-wrap">
        {fault}
      </p>
    </Placeholder>
  );
}
