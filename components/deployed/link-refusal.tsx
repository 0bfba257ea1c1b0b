import { CircleAlert, X } from "lucide-react";
import { useState } from "react";
import { IconButton } from "../ui/button.tsx";

/** Says why the share link that the page was opened by led nowhere. */
export function LinkRefusal({ reason }: { reason: string }) {
  const [isDismissed, setDismissed] = useState(false);
  if (isDismissed) return null;
  return (
    <div className="fixed inset-x-4 top-14 z-40 mx-auto flex w-fit items-center gap-2 rounded-lg border border-line-strong bg-raised py-2 pr-2 pl-3 text-xs shadow-2xl">
      <CircleAlert className="text-bad" />
      <p role="alert">{reason}</p>
      <IconButton label="Dismiss" icon={X} onClick={() => setDismissed(true)} />
    </div>
  );
}
