import { LogOut } from "lucide-react";
import { useState } from "react";
import type { Http } from "../api/http.ts";
import { reasonOf } from "../api/refused-error.ts";
import { replaceAddress } from "../shell/address.ts";
import { Button } from "../ui/button.tsx";

export interface SignOutProps {
  http: Http;
  onSignedOut(): void;
}

export function SignOutButton({ http, onSignedOut }: SignOutProps) {
  const [failure, setFailure] = useState<string>();

  async function signOut() {
    try {
      await http.post(http.gateway("auth", "logout"), {});
    } catch (thrown) {
      return setFailure(reasonOf(thrown));
    }
    // Whoever signs in next may not be allowed what it names.
    replaceAddress();
    onSignedOut();
  }

  return (
    <>
      <Button icon={LogOut} onClick={signOut}>
        Sign out
      </Button>
      {failure !== undefined && (
        <p role="alert" className="text-bad text-xs">
          You are still signed in. {failure}
        </p>
      )}
    </>
  );
}
