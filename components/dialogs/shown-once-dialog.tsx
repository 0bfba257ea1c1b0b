import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Dialog, type DialogProps } from "../ui/dialog.tsx";

/** For a token that the server keeps only as a hash. */
export function ShownOnceDialog({
  warning,
  children,
  ...frame
}: DialogProps & { warning: string }) {
  return (
    <Dialog {...frame} size="wide" isSticky>
      <div className="flex flex-col gap-3 text-xs">
        {children}
        <Callout tone="warning" title="Copy it now: it is not shown again.">
          {warning}
        </Callout>
        <div className="mt-2 flex justify-end">
          <Button variant="primary" onClick={frame.onClose}>
            Done
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
