import { LoaderCircle, Wallet } from "lucide-react";
import { useEffect, useState } from "react";
import { Callout } from "../ui/callout.tsx";
import type { WalletCode } from "./load-wallet-code.ts";
import { type Attempt, type BrowserWallet, KEY_SOURCE } from "./signer.ts";

export function WalletButtons({ code, attempt }: { code: WalletCode; attempt: Attempt }) {
  const [wallets, setWallets] = useState<BrowserWallet[]>();
  useEffect(() => code.watchWallets(setWallets), [code]);
  const { busyWith, failure, start } = attempt;

  if (wallets?.length === 0) {
    return (
      <p className="text-muted">
        No wallet was found in this browser. Install one and reload the page, or use a key below.
      </p>
    );
  }
  return (
    <>
      {wallets?.map(({ id, name, icon, connect }) => (
        <button
          key={id}
          type="button"
          aria-busy={busyWith === id}
          onClick={() => start(id, connect)}
          className="flex h-9 items-center gap-2 rounded-md border border-line-strong bg-raised px-3 font-medium transition-colors hover:bg-hover"
        >
          {icon ? <img src={icon} alt="" className="size-4" /> : <Wallet className="size-4" />}
          <span className="mr-auto truncate">Sign in with {name}</span>
          {busyWith === id && <LoaderCircle className="motion-safe:animate-spin" />}
        </button>
      ))}
      {busyWith !== undefined && busyWith !== KEY_SOURCE && (
        <p role="status" className="text-muted">
          Answer in your wallet.
        </p>
      )}
      {failure && failure.source !== KEY_SOURCE && (
        <Callout tone="error" urgent>
          {failure.message}
        </Callout>
      )}
    </>
  );
}
