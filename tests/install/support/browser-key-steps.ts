import { readFile } from "node:fs/promises";
import { expect, type Page, test } from "@playwright/test";
import { toHex } from "viem";
import { mnemonicToAccount } from "viem/accounts";
import { expectAccessible } from "../../e2e/support/axe.ts";
import { EditorPage } from "../../e2e/support/editor-page.ts";
import type { InjectedWallet } from "../../e2e/support/wallet.ts";

const PASSPHRASE = "a passphrase of six plain words";

/** From the sign-in page: a wallet that does not sign, and then keys that are kept in the browser. */
export async function walkBrowserKey(page: Page, wallet: InjectedWallet, ownerKey: string) {
  const { origin } = new URL(page.url());
  const editor = new EditorPage(page);
  const dialog = page.getByRole("dialog");
  const { alert } = editor;
  const requests = [];
  page.on("request", (request) => requests.push(request));
  const secrets = [PASSPHRASE, ownerKey.slice(2)];
  const stored = [];

  async function choosePassphrase() {
    await dialog.getByLabel("New passphrase").fill(PASSPHRASE);
    await dialog.getByLabel("Passphrase again").fill(PASSPHRASE);
    await page.keyboard.press("Enter");
  }

  async function signOut() {
    await editor.button("Sign out").click();
    await expect(editor.button("Unlock and sign in")).toBeVisible();
    stored.push(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage])));
  }

  await test.step("a refused signature and a changed account are explained", async () => {
    wallet.onSign = () => false;
    await editor.button("Sign in with Test Wallet").click();
    await expect(alert).toContainText("refused in the wallet");
    wallet.onSign = () => {
      wallet.key = `0x${"42".repeat(32)}`;
      return true;
    };
    await editor.button("Sign in with Test Wallet").click();
    await expect(alert).toContainText("account changed");
    await expectAccessible(page);
  });

  await test.step("a key is made and backed up, and opens only with its passphrase", async () => {
    await editor.button("Make a key").click();
    await choosePassphrase();
    const downloading = page.waitForEvent("download");
    await editor.button("Download backup").click();
    const backup = await readFile(await (await downloading).path(), "utf8");
    const [, phrase] = /Recovery phrase: (.*)/.exec(backup);
    const account = mnemonicToAccount(phrase);
    secrets.push(phrase, toHex(account.getHdKey().privateKey).slice(2));
    await editor.button("Sign in").click();
    await expect(page.getByText(account.address.toLowerCase())).toBeVisible();
    await signOut();

    await page.getByLabel("Passphrase").fill("not the passphrase");
    await page.keyboard.press("Enter");
    await expect(alert).toContainText("does not unlock the key");
    await page.getByLabel("Passphrase").fill(PASSPHRASE);
    await page.keyboard.press("Enter");
    await signOut();
  });

  await test.step("once it is forgotten, the owner's key is imported", async () => {
    await editor.button("Forget key…").click();
    await editor.button("Forget key").click();
    await editor.button("Import a key").click();
    await dialog.getByLabel("Private key or recovery phrase").fill(ownerKey);
    await choosePassphrase();
    await expect(page.getByRole("link", { name: "Dashboard" })).toBeVisible();
    await signOut();
  });

  await test.step("no request and no storage has held a key, and no other site was asked", () => {
    const sent = requests.map((each) =>
      JSON.stringify([decodeURIComponent(each.url()), each.headers(), each.postData()]),
    );
    expect(sent.filter((text) => text.includes("wants you to sign in"))).toHaveLength(3);
    expect(stored.filter((text) => text.includes("cipher"))).toHaveLength(3);
    for (const secret of secrets) expect([...sent, ...stored].join()).not.toContain(secret);
    expect(new Set(requests.map((each) => new URL(each.url()).origin))).toEqual(new Set([origin]));
  });
}
