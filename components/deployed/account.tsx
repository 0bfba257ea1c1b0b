import type { Viewer } from "../../lib/server/editor/viewer-protocol.ts";
import { CopyButton } from "../ui/copy-button.tsx";
import { SignOutButton, type SignOutProps } from "./sign-out-button.tsx";

export interface AccountProps extends SignOutProps {
  viewer: Viewer;
}

/** Who is signed in, at the foot of the side bar. */
export function Account({ viewer: { address, isOwner }, ...signOut }: AccountProps) {
  return (
    <footer className="flex flex-none flex-col gap-1.5 border-t p-3 pt-2">
      <div className="flex items-center gap-1.5 text-xs">
        <span className="text-faint">{isOwner ? "Owner" : "Guest"}</span>
        <span title={address} className="mr-auto font-mono text-2xs">
          {address.slice(0, 6)}…{address.slice(-4)}
        </span>
        <CopyButton label="Copy your address" text={address} />
      </div>
      <SignOutButton {...signOut} />
    </footer>
  );
}
