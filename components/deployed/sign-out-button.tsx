import { LogOut } from "lucide-react";
import type { Http } from "../api/http.ts";
import { useAction } from "../api/use-action.ts";
import { replaceAddress } from "../shell/address.ts";
import { Button } from "../ui/button.tsx";

export interface SignOutProps {
  http: Http;
  onSignedOut(): void;
}

export function SignOutButton({ http, onSignedOut }: SignOutProps) {
  const { perform, refusal } = useAction();

  async function signOut() {
    await http.post(http.gateway("auth", "logout"), {});
    // Whoever signs in next may not be allowed what it names.
    replaceAddress();
    onSignedOut();
  }

  return (
    <>
      <Button icon={LogOut} onClick={() => perform(signOut)}>
        Sign out
      </Button>
      {refusal !== undefined && (
        <p role="alert" className="text-bad text-xs">
          You are still signed in. {refusal}
        </p>
      )}
    </>
  );
}
