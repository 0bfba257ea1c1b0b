import { custom } from "viem";
import { mainnet } from "viem/chains";
import { type Config, type Connector, createConfig, injected } from "wagmi";
import { getConnectors, signMessage, watchConnectors } from "wagmi/actions";
import type { BrowserWallet, Signer } from "../signer.ts";
import { explainWalletFailure } from "./explain-wallet-failure.ts";

/** The connector for `window.ethereum`. Those that EIP-6963 announces have a domain as their id. */
const UNNAMED = "injected";

let config: Config | undefined;

/** Tells the wallets now, and again as more announce themselves. Gives a function that stops it. */
export function watchWallets(tell: (wallets: BrowserWallet[]) => void): () => void {
  config ??= createConfig({
    chains: [mainnet],
    connectors: [injected()],
    // wagmi wants a transport. Signing needs none, and the default one is a third party's.
    transports: { [mainnet.id]: custom({ request: () => Promise.reject(new Error("No RPC.")) }) },
    storage: null,
  });
  const wagmi = config;
  const onChange = () => tell(listWallets(wagmi));
  onChange();
  return watchConnectors(wagmi, { onChange });
}

function listWallets(wagmi: Config): BrowserWallet[] {
  const connectors = getConnectors(wagmi);
  const announced = connectors.filter(({ id }) => id !== UNNAMED);
  // A wallet that announces itself is usually `window.ethereum` too.
  const offered = announced.length === 0 && "ethereum" in window ? connectors : announced;
  return offered.map((connector) => ({
    id: connector.uid,
    name: connector.id === UNNAMED ? "your wallet" : connector.name,
    // Any other address would be a request to a third party.
    icon: connector.icon?.trim().startsWith("data:image/") ? connector.icon : undefined,
    connect: () => connect(wagmi, connector).catch(explainWalletFailure),
  }));
}

async function connect(wagmi: Config, connector: Connector): Promise<Signer> {
  const { accounts, chainId } = await connector.connect();
  const [address] = accounts;
  if (!address) throw new Error("It shared no account.");

  async function sign(message: string): Promise<string> {
    const [signing] = await Promise.allSettled([
      signMessage(wagmi, { connector, account: address, message }),
    ]);
    // Wallets differ in whether they then refuse, or sign as the earlier account or as the new one.
    const [current] = await connector.getAccounts().catch(explainWalletFailure);
    if (current !== address) {
      throw new Error(
        "The wallet's account changed while you were signing in. Choose the one that you want, and try again.",
      );
    }
    return signing.status === "fulfilled" ? signing.value : explainWalletFailure(signing.reason);
  }

  return { address, chainId, sign };
}
