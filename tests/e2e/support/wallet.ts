import type { Page } from "@playwright/test";
import type { Hex } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

export interface InjectedWallet {
  /** The chosen account's key. Set it to change the account. */
  key: Hex;
  /** What its user does when asked to sign: `false` refuses. */
  onSign(message: string): boolean;
  /** The messages that it has signed. */
  signed: string[];
}

/**
 * Stands in for a wallet extension: an EIP-1193 provider that announces itself by EIP-6963 and
 * really signs. Call it before `page.goto`. Its button is "Sign in with <name>".
 */
export async function injectWallet(page: Page, key = generatePrivateKey(), name = "Test Wallet") {
  const wallet: InjectedWallet = { key, onSign: () => true, signed: [] };
  const binding = `ask${name.replace(/\W/g, "")}`;

  await page.exposeFunction(binding, async (method: string, [raw]: [Hex?] = []) => {
    const account = privateKeyToAccount(wallet.key);
    if (method === "eth_chainId") return { result: "0x1" };
    if (/^eth_(accounts|requestAccounts)$/.test(method)) return { result: [account.address] };
    if (method !== "personal_sign" || !raw) return { error: { code: 4200, message: method } };
    const message = Buffer.from(raw.slice(2), "hex").toString();
    if (!wallet.onSign(message)) return { error: { code: 4001, message: "Rejected." } };
    wallet.signed.push(message);
    return { result: await account.signMessage({ message }) };
  });
  await page.addInitScript(announce, { name, binding });
  return wallet;
}

/** Runs in the page. */
function announce({ name, binding }: { name: string; binding: string }) {
  const provider = {
    async request({ method, params }: { method: string; params?: unknown[] }) {
      const { result, error } = await Reflect.get(window, binding)(method, params);
      if (error) throw error;
      return result;
    },
    on() {},
    removeListener() {},
  };
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="teal"/></svg>`;
  const icon = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const detail = { info: { uuid: binding, name, icon, rdns: `test.${binding}` }, provider };
  const tell = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
  addEventListener("eip6963:requestProvider", tell);
  tell();
}
