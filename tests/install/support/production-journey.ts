import { expect, type Page, test } from "@playwright/test";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { expectAccessible } from "../../e2e/support/axe.ts";
import { EditorPage } from "../../e2e/support/editor-page.ts";
import { injectWallet } from "../../e2e/support/wallet.ts";
import { walkBrowserKey } from "./browser-key-steps.ts";

const addressOf = (key) => privateKeyToAccount(key).address.toLowerCase();

/** An owner, a stranger and then a guest at the editor of the app at `url`. The wallet is a stand-in. */
export async function walkProductionEditor(page: Page, url: string, ownerKey) {
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  const wallet = await injectWallet(page, ownerKey);
  const editor = new EditorPage(page);
  const signIn = editor.button("Sign in with Test Wallet");
  const screens = page.getByRole("navigation", { name: "Project" }).getByRole("link");
  const goTo = (name) => screens.filter({ hasText: name }).click();
  const api = `${url}/api/v1`;

  await test.step("the owner signs in, and can read and run a flow but not change it", async () => {
    await page.goto(`${url}/nextviz?flow=greet`);
    await signIn.click();
    await expect(editor.node("loud").getByText("📣 Shout")).toHaveCSS("padding-top", "28px");
    await expect(editor.field("Name")).toBeDisabled();
    await expect(
      page.getByRole("button", { name: /Add flow|Import|Undo|Listen|Tidy/ }),
    ).toHaveCount(0);
    await expectAccessible(page, "#nextviz-editor footer");

    await editor.node("greet").click();
    await page.keyboard.press("Delete");
    const code = editor.field("Code");
    await code.click();
    await expect(code).toHaveValue(/return 'hello '/);
    await expect(code).not.toBeEditable();
    await editor.run();
    await expect(editor.runOutput).toContainText("HELLO EDITOR");
  });

  await test.step("they approve a waiting run, and find it in history and the dashboard", async () => {
    const { runId } = await (
      await page.request.post(`${url}/api/nextviz/asks`, { data: {} })
    ).json();
    const shortId = runId.slice(-8);
    await goTo("Approvals");
    const card = page.getByRole("region", { name: `Approval of ask, run ${shortId}` });
    await card.getByRole("button", { name: "Approve" }).click();
    await expect(card).toBeHidden();

    await goTo("Dashboard");
    await expect(page.getByRole("table", { name: "By flow" })).toContainText("asks");
    await goTo("Runs");
    const row = page.getByRole("row").filter({ hasText: shortId });
    await expect(row).toContainText("Succeeded");
    await row.getByRole("link").click();
    await expect(editor.runStatus).toHaveText("Succeeded");
    const journal = await page.request.get(`${api}/editor/runs/${runId}/events`);
    expect(await journal.text()).toContain(`"by":"${addressOf(ownerKey)}"`);
  });

  const data = { permission_level: "view-run", link_name: "For a guest" };
  const link = await (await page.request.post(`${api}/workflows/greet/shares`, { data })).json();

  await test.step("they sign out, and the old cookie is dead", async () => {
    const [{ name, value }] = await page.context().cookies();
    const withCookie = () =>
      fetch(`${api}/editor/project`, { headers: { cookie: `${name}=${value}` } });
    expect((await withCookie()).status).toBe(200);
    await editor.button("Sign out").click();
    await expect(signIn).toBeVisible();
    expect((await withCookie()).status).toBe(401);
  });

  await test.step("a stranger gets nothing", async () => {
    wallet.key = generatePrivateKey();
    await signIn.click();
    await expect(page.getByRole("heading", { name: "Nothing is shared with you" })).toBeVisible();
    await expect(page.getByText(addressOf(wallet.key))).toBeVisible();
    await expectAccessible(page);
    expect((await page.request.get(`${api}/editor/flows/greet`)).status()).toBe(403);
  });

  await test.step("a link gives them its one flow, and only their own runs", async () => {
    await page.goto(`${url}/nextviz?share=${link.share_token}`);
    await expect(editor.flowLink("")).toHaveText(["greet"]);
    await expect(screens).toHaveText(["Engines", "Settings"]);
    await editor.run();
    await expect(editor.runOutput).toContainText("HELLO EDITOR");
    await page.getByRole("tab", { name: "Recent runs" }).click();
    await expect(page.getByRole("list", { name: "Recent runs" }).getByRole("listitem")).toHaveCount(
      1,
    );
    expect(complaints).toEqual([]);
  });

  await test.step("a session that ends leads back to the sign-in", async () => {
    await page.request.post(`${api}/auth/logout`);
    await editor.run();
    await expect(signIn).toBeVisible();
  });

  await walkBrowserKey(page, wallet, ownerKey);
}
