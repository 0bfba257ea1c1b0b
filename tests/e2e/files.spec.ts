import { expect, test } from "./support/fixtures.ts";
import { oneStepFlow } from "./support/flow-files.ts";

const PLAIN = oneStepFlow({ type: "preview" });

test("a broken file shows its line, and opens once it is repaired", async ({
  page,
  editor,
  flows,
  expectedErrors,
}) => {
  const broken = '{\n  "nodes": [\n<<<<<<< HEAD\n  ]\n}\n';
  flows.write("broken", broken);
  await page.goto("/nextviz?flow=broken");
  await expect(page.getByRole("main")).toContainText("flows/broken.json, line 3");
  await expect(page.getByRole("main")).toContainText("conflict marker");
  await expect(page.getByRole("figure").getByRole("mark")).toHaveText("<<<<<<< HEAD");
  expect(flows.text("broken")).toBe(broken);

  flows.write("broken", PLAIN);
  await expect(editor.node("step")).toBeVisible();

  await test.step("it vanishes and comes back, as with a change of branch", async () => {
    // A read that is already under way finds no file.
    expectedErrors.push(/404.*\/_\/flows\/broken\)$/);
    flows.remove("broken");
    await expect(page.getByRole("main")).toContainText("flows/broken.json is gone");
    await expect(editor.flowLink("broken")).toBeHidden();
    flows.write("broken", PLAIN);
    await expect(editor.node("step")).toBeVisible();
  });
});

test("an outside change appears, and what the editor does not know survives a save", async ({
  page,
  editor,
  flows,
}) => {
  flows.write("outside", PLAIN);
  await editor.open("outside");
  const stranger = { type: "teleport", data: { to: "Mars" }, colour: "red" };
  flows.write("outside", { ...oneStepFlow(stranger), owner: "ada" });
  await expect(editor.node("step")).toContainText("teleport");

  await editor.node("step").hover();
  await page.mouse.down();
  await page.mouse.move(700, 500, { steps: 4 });
  await page.mouse.up();
  await editor.saved();
  expect(flows.read("outside").layout.step[1]).toBeGreaterThan(0);
  expect(flows.read("outside").owner).toBe("ada");
  expect(flows.node("outside", "step")).toEqual({ id: "step", ...stranger });
});

test("a conflict overwrites nothing until the user chooses", async ({ page, editor, flows }) => {
  flows.write("shared", PLAIN);
  await editor.open("shared");

  async function editBothAtOnce(mine: string, theirs: string) {
    // The file changes while the save is on its way.
    await page.route(
      "/nextviz?*",
      (route) => {
        flows.write("shared", { ...PLAIN, name: theirs });
        return route.continue();
      },
      { times: 1 },
    );
    await editor.field("Name").fill(mine);
    await expect(editor.alert).toContainText("The file changed");
    expect(flows.read("shared").name).toBe(theirs);
  }

  await editBothAtOnce("Mine", "Theirs");
  await editor.button("Load the file's version").click();
  await expect(editor.field("Name")).toHaveValue("Theirs");

  await editBothAtOnce("Mine again", "Theirs again");
  await editor.button("Overwrite with mine").click();
  await editor.saved();
  expect(flows.read("shared").name).toBe("Mine again");
});

test("a save that fails is shown, and carries on after a switch of flow", async ({
  page,
  editor,
  flows,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_FAILED/);
  flows.write("offline", PLAIN);
  await editor.open("offline");
  await page.route("/nextviz?*", (route) => route.abort());
  await editor.field("Name").fill("Kept");
  await expect(editor.alert).toContainText("not saved");

  await editor.flowLink(flows.read("default").name).click();
  await expect(editor.flowLink("offline")).toContainText("Not saved");
  await page.unrouteAll();
  await expect(editor.flowLink("Kept")).toHaveText("Kept");
  await page.goBack();
  await expect(editor.field("Name")).toHaveValue("Kept");
  expect(flows.read("offline").name).toBe("Kept");
});
