import { LockKeyhole, LogIn } from "lucide-react";
import { useRef, useState } from "react";
import type { Http } from "../api/http.ts";
import { useLoaded } from "../api/use-loaded.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Loading, Placeholder } from "../ui/placeholder.tsx";
import { BrowserKey } from "./browser-key.tsx";
import { loadWalletCode, type WalletCode } from "./load-wallet-code.ts";
import { explainSignInFailure, openSession } from "./open-session.ts";
import type { Attempt } from "./signer.ts";
import { WalletButtons } from "./wallet-buttons.tsx";

interface SignInProps {
  http: Http;
  /** Without one, the server lets nobody in. */
  hasOwner: boolean;
  /** The session's cookie is set. */
  onSignedIn(): void;
}

export function SignIn({ hasOwner, ...rest }: SignInProps) {
  return <main className="size-full">{hasOwner ? <Doors {...rest} /> : <Closed />}</main>;
}

function Closed() {
  return (
    <Placeholder icon={LockKeyhole} title="Nobody can sign in yet">
      <p>
        This app has no owner. Set <code className="font-mono text-ink">NEXTVIZ_OWNER</code> to your
        wallet's address, or to one that{" "}
        <code className="font-mono text-ink">npx nextviz key owner</code> makes, and restart or
        redeploy the app.
      </p>
    </Placeholder>
  );
}

function Doors(props: Omit<SignInProps, "hasOwner">) {
  const { value: code, error } = useLoaded(loadWalletCode);
  if (!code && error === undefined) return <Loading>Loading the sign-in…</Loading>;

  return (
    <Placeholder icon={LogIn} title="Sign in to NextViz">
      {code ? (
        <Choices {...props} code={code} />
      ) : (
        <>
          <Callout tone="error" urgent>
            The sign-in did not load. Check your connection, and reload the page.
          </Callout>
          <Button onClick={() => location.reload()}>Reload</Button>
        </>
      )}
    </Placeholder>
  );
}

function Choices({ http, onSignedIn, code }: Omit<SignInProps, "hasOwner"> & { code: WalletCode }) {
  const [state, setState] = useState<Pick<Attempt, "busyWith" | "failure">>({});
  const latest = useRef(0);

  // A wallet may never answer, so a new attempt is allowed, and takes the place of the one before.
  const start: Attempt["start"] = async (source, getSigner) => {
    const mine = ++latest.current;
    setState({ busyWith: source });
    try {
      await openSession(http, code, await getSigner());
      onSignedIn();
      if (mine === latest.current) setState({});
    } catch (thrown) {
      const failure = { source, message: explainSignInFailure(thrown) };
      if (mine === latest.current) setState({ failure });
    }
  };
  const attempt = { ...state, start };

  return (
    <>
      <p>You sign a message to show which address is yours. It costs nothing.</p>
      <div className="mt-2 flex w-full flex-col divide-y rounded-xl border bg-panel text-left text-ink text-xs *:flex *:flex-col *:gap-3 *:p-4">
        <section aria-label="Browser wallet">
          <h3 className="font-medium text-sm">Browser wallet</h3>
          <WalletButtons code={code} attempt={attempt} />
        </section>
        <section aria-label="Key in this browser">
          <h3 className="font-medium text-sm">Key in this browser</h3>
          <BrowserKey code={code} attempt={attempt} />
        </section>
      </div>
    </>
  );
}
