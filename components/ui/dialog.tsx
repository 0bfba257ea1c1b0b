import * as Radix from "@radix-ui/react-dialog";
import { type ReactNode, useState } from "react";
import { ROOT_ID } from "../generated/styles.ts";

const WIDTHS = { narrow: "max-w-sm", wide: "max-w-xl", full: "h-[760px] max-w-5xl" };

export interface DialogProps {
  title: string;
  description: string;
  size?: keyof typeof WIDTHS;
  /** A stray click beside it would lose something, and so does not close it. */
  isSticky?: boolean;
  onClose(): void;
  children?: ReactNode;
}

/** The frame of every dialog. It is open while it is mounted. */
export function Dialog(props: DialogProps) {
  const { title, description, size = "narrow", isSticky, onClose, children } = props;
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal container={document.getElementById(ROOT_ID)}>
        <div className="fixed inset-0 z-50 flex items-center justify-center bg-scrim p-4">
          <Radix.Content
            onCloseAutoFocus={() => returnFocus(opener)}
            onInteractOutside={(event) => isSticky && event.preventDefault()}
            className={`flex max-h-full w-full flex-col rounded-xl border border-line-strong bg-panel p-5 shadow-2xl outline-none ${WIDTHS[size]}`}
          >
            <Radix.Title className="wrap-anywhere font-medium text-base">{title}</Radix.Title>
            <Radix.Description className="wrap-anywhere mb-3 text-faint text-xs">
              {description}
            </Radix.Description>
            {children}
          </Radix.Content>
        </div>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** A flow's row leaves with its id. The focus then goes to the newest undo, or to the open flow. */
function returnFocus(opener: Element | null): void {
  const heirs = document.querySelectorAll(
    `#${ROOT_ID} :is(nav [aria-current], [data-takes-lost-focus])`,
  );
  const target = opener?.isConnected ? opener : [...heirs].at(-1);
  if (target instanceof HTMLElement) target.focus();
}
