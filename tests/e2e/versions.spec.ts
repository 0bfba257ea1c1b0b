import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { devNull } from "node:os";
import path from "node:path";
import { chain, code, node, set } from "../support/flows.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";

const ID = "versioned";
const start = node("onManual");
const FIRST = chain(
  {
    start,
    price: code("const net = input.net;\nreturn net * 1.19;"),
    send: node("httpRequest", { url: "https://billing.example.com/invoices" }),
  },
  { layout: { start: [0, 0], price: [280, 0], send: [560, 0] } },
);
const SECOND = chain(
  { start, price: code("const net = input.net;\nreturn net * 1.2;"), keep: set(1) },
  { layout: { start: [0, 0], price: [280, 0], keep: [560, 0] } },
);

test.afterEach(({ server }) => {
  rmSync(path.join(server.root, ".git"), { recursive: true, force: true });
});

test("a flow's commits are compared on the canvas, and one is restored", async ({
  page,
  editor,
  flows,
  server,
}) => {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  const git = (...args: string[]) => execFileSync("git", args, { cwd: server.root, env });
  function commit(content: object | string, message: string) {
    flows.write(ID, content);
    git("add", `flows/${ID}.json`);
    git("-c", "user.name=Ada", "-c", "user.email=ada@example.com", "commit", "-m", message);
  }
  const panel = page.getByRole("complementary", { name: "Versions" });
  const banner = page.getByRole("region", { name: "Comparison" });
  const dialog = page.getByRole("dialog");

  flows.write(ID, SECOND);
  await editor.open(ID);

  await test.step("outside git, the panel says what to do", async () => {
    await editor.button("Versions").click();
    await expect(panel).toContainText("Run git init");
    await page.keyboard.press("Escape");
    await expect(editor.button("Versions")).toBeFocused();
  });

  await test.step("uncommitted changes come first", async () => {
    git("init", "--quiet");
    commit('{ "version": 9 }', "From the future");
    commit(FIRST, "Send invoices");
    commit(SECOND, "Keep them instead");
    await editor.field("Name").fill("Invoices");
    await editor.saved();
    await editor.button("Versions").press("v");
    await expect(panel.getByRole("option")).toHaveText([
      /^Uncommitted changes/,
      /^Keep them instead[\da-f]{7}Ada/,
      /^Send invoices/,
      /^From the future/,
    ]);
  });

  await test.step("a commit is marked against the one before it", async () => {
    await page.keyboard.press("ArrowDown");
    await expect(banner).toContainText("what this commit changed");
    await expect(editor.node("keep")).toContainText("Added");
    await expect(editor.node("send")).toContainText("Removed");
    await expect(editor.edges).toHaveText(["", "+", "−"]);
    await editor.node("price").click();
    await expect(panel).toContainText("−return net * 1.19;+return net * 1.2;");
    await expect(panel).toContainText(/No longer: .*billing\.example\.com/);
    await expectAccessible(page, "main");
  });

  await test.step("a version that cannot be read says why", async () => {
    await panel.getByRole("option", { name: "From the future" }).click();
    await expect(page.getByRole("main")).toContainText("format version 9");
    await expect(editor.button("Restore…")).toBeHidden();
  });

  await test.step("against the flow now, the marks are those of a restore", async () => {
    await page.keyboard.press("ArrowUp");
    await panel.getByRole("tab", { name: "the flow now" }).click();
    await expect(banner).toContainText("what restoring it would change");
    await expect(editor.node("send")).toContainText("Added");
    expect(flows.node(ID, "send")).toBeUndefined();
  });

  await test.step("Restore warns first, and is undone as one edit", async () => {
    await editor.button("Restore…").click();
    await expect(dialog.getByRole("list", { name: "New permissions" })).toContainText("billing");
    await expect(dialog).toContainText("This replaces uncommitted changes");
    await expectAccessible(page, "[role=dialog]");
    await editor.button("Restore").click();
    await expect.poll(() => flows.node(ID, "send")).toBeDefined();
    await expect(editor.node("keep")).toBeHidden();
    await editor.button("Undo").click();
    await expect.poll(() => flows.read(ID).name).toBe("Invoices");
  });

  await test.step("a file with a merge conflict names it, and can be restored", async () => {
    await editor.saved();
    flows.write(
      ID,
      '{\n<<<<<<< ours: "name"\n"name": "A"\n=======\n"name": "B"\n>>>>>>> theirs\n}',
    );
    await expect(page.getByRole("main")).toContainText('conflict marker, for "name"');
    await editor.button("Restore an earlier version…").click();
    await panel.getByRole("option", { name: "Keep them instead" }).click();
    await editor.button("Restore…").click();
    await expect(dialog).toContainText("All of it counts as new");
    await editor.button("Restore").click();
    await expect(panel).toBeHidden();
    await expect(editor.node("keep")).toBeVisible();
  });
});
