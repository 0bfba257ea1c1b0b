import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";
import { oneStepFlow } from "./support/flow-files.ts";

// Each pass of axe takes seconds on a busy machine.
test.slow();

const answering = (value: unknown) => oneStepFlow({ type: "set", data: { value } });
const calling = (flow: string) => oneStepFlow({ type: "subflow", data: { flow } });

async function choose(page: Page, flowName: string, item: string) {
  await page.getByRole("button", { name: `Actions for ${flowName}`, exact: true }).click();
  await page.getByRole("menuitem", { name: item }).click();
}

/** Goes to an address as Back and Forward do, with no page load. */
function arriveAt(page: Page, address: string) {
  return page.evaluate((address) => {
    history.pushState(null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
  }, address);
}

test("finds flows by search, favourite and recency, by keyboard", async ({
  editor,
  flows,
  page,
}) => {
  flows.write("yak", { name: "Shave yak", ...answering(1) });
  flows.write("zebra", { name: "Count zebras", ...answering(2) });
  await editor.open("yak");
  const list = page.getByRole("navigation", { name: "Flows" });
  const search = list.getByRole("searchbox");

  await search.fill("unicorn");
  await expect(list).toContainText("No flow matches.");
  await search.fill("ZEB");
  await expect(list.getByRole("link")).toHaveText(["Count zebras"]);
  for (const key of ["ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page.getByRole("menuitem", { name: "Add to favourites" })).toBeFocused();
  await expectAccessible(page, "nav");
  await page.keyboard.press("Enter");
  await search.press("Enter");
  await expect(page).toHaveURL(/\?flow=zebra$/);

  await page.reload();
  await expect(list.getByRole("link").first()).toHaveAccessibleName("Favourite Count zebras");
  await editor.button("Recent flows").click();
  await expect(list.getByRole("link")).toHaveText(["Count zebras", "Shave yak"]);
});

test("renames a flow with its last edit, its address and its callers", async ({
  editor,
  flows,
  page,
  request,
}) => {
  flows.write("hook", { nodes: [{ id: "start", type: "onHTTP" }] });
  flows.write("hook-caller", calling("hook"));
  await editor.open("hook");
  await editor.field("Description").fill("Typed just now");
  await choose(page, "hook", "Rename…");

  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("References in “hook-caller” will follow.");
  await page.keyboard.type("default");
  await expect(dialog).toContainText("Another flow has this id.");
  await dialog.getByLabel("Id").fill("orders");
  await dialog.getByRole("switch").click();
  await expect(dialog).toContainText("/api/nextviz/hook will stop answering.");
  await expectAccessible(page, "[role=dialog]");
  await dialog.getByRole("switch").click();
  await dialog.getByLabel("Id").press("Enter");

  await expect(page).toHaveURL(/\?flow=orders$/);
  await expect(editor.flowLink("orders")).toBeFocused();
  expect(flows.read("orders").description).toBe("Typed just now");
  expect(() => flows.text("hook")).toThrow("ENOENT");
  expect(flows.node("hook-caller", "step").data.flow).toBe("orders");

  await choose(page, "orders", "Duplicate");
  await expect(page.getByText("It answers at /api/nextviz/orders-copy/hook.")).toBeVisible();
  for (const address of ["hook", "orders-copy/hook"]) {
    expect((await request.post(`/api/nextviz/${address}`, { data: {} })).status()).toBe(200);
  }
});

test("does not rename a flow whose edits cannot be saved", async ({
  editor,
  flows,
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Failed to (load resource|fetch)/);
  flows.write("stuck", answering(1));
  await editor.open("stuck");
  await page.route("**/nextviz?flow=stuck", (route) =>
    route.request().postData()?.includes("Unsaved") ? route.abort() : route.continue(),
  );
  await editor.field("Description").fill("Unsaved");
  await choose(page, "stuck", "Rename…");
  await page.getByRole("dialog").getByLabel("Id").fill("unstuck");
  await editor.button("Rename flow").click();
  await expect(page.getByRole("dialog")).toContainText("“stuck” has edits that are not saved.");
  await page.keyboard.press("Escape");
  await expect(editor.field("Description")).toHaveValue("Unsaved");
  expect(() => flows.text("unstuck")).toThrow("ENOENT");
});

test("deletes a flow, and undoes that byte for byte", async ({ editor, flows, page }) => {
  const text = `\ufeff${JSON.stringify(answering(1), null, "\t").replaceAll("\n", "\r\n")}`;
  flows.write("doomed", text);
  flows.write("mourner", calling("doomed"));
  await editor.open("doomed");
  await choose(page, "doomed", "Delete…");
  await expect(page.getByRole("dialog")).toContainText("It is used by “mourner”.");
  await expectAccessible(page, "[role=dialog]");
  await editor.button("Delete flow").click();

  await expect(editor.button("Undo delete")).toBeFocused();
  await expect(editor.flowLink("doomed")).toBeHidden();
  expect(() => flows.text("doomed")).toThrow("ENOENT");
  await expectAccessible(page, "[aria-label=Notifications]");
  await page.keyboard.press("Enter");
  await expect(editor.flowLink("doomed")).toHaveAttribute("aria-current", "page");
  expect(flows.text("doomed")).toBe(text);
});

test("exports a flow with its module, and imports it after a review", async ({
  editor,
  flows,
  page,
  server,
}) => {
  const moduleFile = (name: string) => path.join(server.root, "nodes", `${name}.module.json`);
  mkdirSync(path.join(server.root, "nodes"), { recursive: true });
  writeFileSync(moduleFile("answer"), JSON.stringify({ code: "return 6 * 7;" }));
  flows.write("shared", {
    contract: { read: ["input/"] },
    ...oneStepFlow({ type: "module:answer" }),
  });
  await editor.open("shared");
  const downloading = page.waitForEvent("download");
  await choose(page, "shared", "Export");
  const buffer = readFileSync(await (await downloading).path());
  writeFileSync(moduleFile("answer"), JSON.stringify({ code: "return 0;" }));

  await editor.button("Import flow").click();
  const dialog = page.getByRole("dialog");
  const pick = (buffer: Buffer) =>
    dialog
      .getByLabel("Flow file")
      .setInputFiles({ name: "a.json", mimeType: "application/json", buffer });
  await pick(Buffer.from('{\n"nodes": [],\n}'));
  await expect(dialog.getByRole("alert")).toContainText("a.json:3: This is not valid JSON");
  await expect(editor.button("Import")).toBeDisabled();

  await pick(buffer);
  for (const text of ["flows/shared-2.json", "Read the files in input/", "return 6 * 7;"]) {
    await expect(dialog).toContainText(text);
  }
  await expectAccessible(page, "[role=dialog]");
  expect(existsSync(moduleFile("answer-2"))).toBe(false);
  expect(() => flows.text("shared-2")).toThrow("ENOENT");

  await editor.button("Import").click();
  await expect(page).toHaveURL(/\?flow=shared-2$/);
  await editor.run();
  await expect(editor.runOutput).toContainText("42");

  await test.step("another tool's flow runs once its gap is resolved", async () => {
    const nodes = [
      { id: "greet", type: "text-format", data: { content: "from afar" } },
      { id: "odd", type: "telegraph", data: { wire: 7 } },
    ];
    const edges = [{ source: "greet", target: "odd" }];
    await editor.button("Import flow").click();
    await pick(Buffer.from(JSON.stringify({ id: "foreign", nodes, edges })));
    await expect(dialog).toContainText('The node type "telegraph" has no counterpart');
    await editor.button("Import").click();
    await page.getByText("Not imported: replace it").click();
    const gaps = page.getByRole("group", { name: "Import gaps" });
    await expect(gaps).toContainText('"wire": 7');
    await expectAccessible(page, "[aria-label='Import gaps']");
    await gaps.getByLabel("Replace with").selectOption("preview");
    await editor.button("Replace").click();
    await editor.button("Mark as resolved").click();
    await editor.run();
    await expect(editor.runOutput).toContainText("from afar");
  });
});

test("the address names the run", async ({ editor, flows, page }) => {
  flows.write("echo", answering("{{ input.word }}"));
  flows.write("elsewhere", answering(1));
  await editor.open("echo");
  for (const word of ["first", "second"]) {
    await editor.run({ word });
    await expect(editor.runOutput).toContainText(word);
  }
  await expect(page).toHaveURL(/\?flow=echo&run=.+/);
  const address = page.url();

  await editor.flowLink("elsewhere").click();
  await expect(page).toHaveURL(/\?flow=elsewhere$/);
  await editor.flowLink("echo").click();
  await expect(page).toHaveURL(address);
  await page.evaluate(() => history.go(-3));
  await expect(editor.runOutput).toContainText("first");
  await page.goBack();
  await expect(editor.runStatus).toBeHidden();
  await page.goForward();
  await expect(editor.runOutput).toContainText("first");
  await page.reload();
  await expect(editor.runOutput).toContainText("first");

  await arriveAt(page, address.replace("flow=echo", "flow=elsewhere"));
  await expect(editor.alert).toContainText("is of another flow, “echo”.");
  await arriveAt(page, "/nextviz?flow=echo&run=nope");
  await expect(editor.alert).toHaveText("There is no run nope in the history.");
});
