import { Inbox } from "lucide-react";
import { CopyField } from "../ui/copy-field.tsx";
import { Placeholder } from "../ui/placeholder.tsx";
import type { AccountProps } from "./account.tsx";
import { SignOutButton } from "./sign-out-button.tsx";

export function NothingShared({ viewer, ...signOut }: AccountProps) {
  return (
    <main className="size-full">
      <Placeholder icon={Inbox} title="Nothing is shared with you">
        <p>Ask an owner of this app for a link to a flow, or give them your address.</p>
        <div className="my-1 w-full max-w-sm text-left text-ink">
          <CopyField label="Your address" text={viewer.address} />
        </div>
        <SignOutButton {...signOut} />
      </Placeholder>
    </main>
  );
}
