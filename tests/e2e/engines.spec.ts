import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { oneStepFlow } from "./support/flow-files.ts";

const FRIEND = `0x${"ab".repeat(20)}`;
const SERVICE_KEY = "the-service-key-of-the-engines-journey";
const DIALOG = '[role="dialog"]';

// Both hold for the whole project, which other tests share.
test.afterEach(async ({ request }) => {
  await request.put("/api/v1/project/engine", { data: { engine_id: null } });
  await request.put("/api/v1/project/disabled-components", { data: [] });
});

test("engines, the kill switch and access links", async ({
  page,
  request,
  editor,
  flows,
  server,
  expectedErrors,
}) => {
  flows.write("lent", oneStepFlow({ type: "set" }));
  const dialog = page.getByRole("dialog");
  const section = (name) => page.getByRole("region", { name });
  const shown = (label) => dialog.getByRole("group", { name: label }).locator("code");
  const statusWith = async (token) => {
    const headers = { "x-engine-token": token };
    return (await request.get("/api/v1/engine/get-engine-auth-info", { headers })).status();
  };
  const enter = async (text) => {
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await page.goto("/nextviz?screen=engines");

  await test.step("a new engine's token is shown once, and a reset ends it", async () => {
    await editor.button("Add engine").click();
    await enter("Attic");
    const first = await shown("Token").innerText();
    await expect(shown("Command")).toHaveText(
      `NEXTVIZ_ENGINE_TOKEN=${first} npx nextviz engine --gateway ${server.url}`,
    );
    await expectAccessible(page, DIALOG);
    // A stray click must not lose the token.
    await page.mouse.click(5, 5);
    await editor.button("Done").click();
    await expect(section("Your engines")).toContainText(/Attic.*Offline/);
    expect(await page.content()).not.toContain(first);

    await editor.button("Reset the token of Attic").click();
    expect(await statusWith(first)).toBe(200);
    await editor.button("Reset token").click();
    const second = await shown("Token").innerText();
    expect([await statusWith(first), await statusWith(second)]).toEqual([401, 200]);
    await editor.button("Done").click();
  });

  await test.step("it is renamed, shared and taken back", async () => {
    await editor.button("Rename Attic").click();
    await enter("Cellar");
    await editor.button("Share Cellar").click();
    expectedErrors.push(/status of 40[04]/);
    await enter("0x12");
    await expect(editor.alert).toBeVisible();
    await dialog.getByLabel("Address or username").fill(FRIEND);
    await page.keyboard.press("Enter");
    await editor.button(`Revoke ${FRIEND}`).click();
    await editor.button("Revoke").click();
    await expect(dialog).toContainText("It is shared with nobody.");
    await editor.button("Done").click();
  });

  await test.step("work goes to it, and nowhere once it is deleted", async () => {
    await editor.button("Choose engine").click();
    await dialog.getByLabel("Engine").selectOption({ index: 1 });
    await editor.button("Use this engine").click();
    await expect(section("Where work runs")).toContainText("Cellar");
    await editor.button("Delete Cellar").click();
    await expect(dialog).toContainText("The project's work runs on it.");
    await editor.button("Delete engine").click();
    await expect(section("Where work runs")).toContainText("Work goes nowhere.");
  });

  await test.step("a pairing code is approved", async () => {
    await request.put("/api/nextviz/_/secrets/GATEWAY_SECRET_TOKEN", {
      data: { value: SERVICE_KEY },
    });
    const headers = { "x-api-key": SERVICE_KEY };
    const claim = await request.post("/api/v1/engine/claims", { headers, data: { name: "Shed" } });
    await editor.button("Enter pairing code").click();
    await enter((await claim.json()).code);
    await expect(section("Your engines")).toContainText("Shed");
  });

  await test.step("a node type is disabled and enabled", async () => {
    await editor.button("Disable a node type").click();
    await dialog.getByLabel("Node type").selectOption("shell");
    await editor.button("Disable").click();
    await expect(editor.button("Enable shell")).toBeVisible();
    await expectAccessible(page, "main");
    await editor.button("Enable shell").click();
    await editor.button("Enable").click();
    await expect(section("Kill switch")).toContainText("No node type is disabled.");
  });

  await test.step("an access link is made, changed and deleted", async () => {
    await editor.button("Actions for lent").click();
    await page.getByRole("menuitem", { name: "Access links…" }).click();
    await editor.button("New access link").click();
    await enter("Support");
    const token = await shown("Token").innerText();
    const resolve = () => request.get(`/api/v1/workflow-shares/resolve/${token}`);
    expect(await (await resolve()).json()).toMatchObject({ permission_level: "view" });
    await editor.button("Done").click();

    await editor.button("Change level of Support").click();
    await dialog.getByLabel("Level", { exact: true }).selectOption("view-run");
    await editor.button("Change level").click();
    await expect(dialog.getByRole("listitem")).toContainText("View and run");
    expect(await (await resolve()).json()).toMatchObject({ permission_level: "view-run" });
    await expectAccessible(page, DIALOG);

    await editor.button("Delete Support").click();
    await editor.button("Delete link").click();
    await expect(dialog).toContainText("No access links.");
    expect((await resolve()).status()).toBe(404);
  });
});
