import { writeFileSync } from "node:fs";
import path from "node:path";
import { graph, node, set } from "../support/flows.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";

const INSPECTOR = '[aria-label="Inspector"]';
const LEADS = "name,status,score\nAda,active,9\nBo,lost,7\nCy,active,\nDi,active,12\n";

test("a table's columns and first rows are at hand before a run, and after it", async ({
  page,
  editor,
  flows,
  server,
}) => {
  writeFileSync(path.join(server.root, "table-leads.csv"), LEADS);
  const nodes = {
    leads: node("file.read", { path: "table-leads.csv" }),
    weights: set([{ state: "active", weight: 2 }]),
    join: node("data.join", { left_key: "status", right_key: "stat" }),
    points: node("data.map", { fields: { points: "score" } }),
  };
  flows.write(
    "tabled",
    graph(nodes, ["leads -> join.left", "weights -> join.right", "join -> points"]),
  );
  await editor.open("tabled");
  const options = editor.inspector.getByRole("listbox").getByRole("option");
  const cellsOf = (grid, row) => grid.getByRole("row").nth(row).locator("th, td");

  await test.step("a misspelt key is named, and mended from its own side's columns", async () => {
    await editor.node("join").press("Enter");
    await expect(editor.field("Right key")).toContainText(
      'no column "stat". Did you mean "state"?',
    );
    await editor.field("Right key 1").fill("");
    await expect(options).toHaveText(["statestring", "weightinteger"]);
    await options.first().click();
    const grid = editor.field("Rows of join");
    await expect(cellsOf(grid, 0)).toHaveText([
      "#",
      "name string",
      "status string",
      "score integer",
      "weight integer",
    ]);
    await expect(cellsOf(grid, 2)).toHaveText(["2", "Cy", "active", "null", "2"]);
    await expectAccessible(page, INSPECTOR);
  });

  await test.step("an expression completes a column, and the rows follow it", async () => {
    await editor.node("points").press("Enter");
    const expression = editor.field("Value 1");
    await expression.fill("score * we");
    await expression.press("Enter");
    await expect(expression).toHaveValue("score * weight");
    await expect(cellsOf(editor.field("Rows of points"), 1).last()).toHaveText("18");
  });

  await test.step("a run shows its tables, also one in the middle of its query", async () => {
    await editor.run();
    await expect(cellsOf(editor.runOutput, 3).last()).toHaveText("24");
    await editor.node("join").press("Enter");
    await expect(editor.field("Last run")).toContainText("3 rows · 4 columns");
    await editor.button("Expand Node output").click();
    await expect(page.getByRole("dialog").getByRole("row")).toHaveCount(4);
  });
});
