import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/fixtures.ts";

const wired = (...nodes) => ({
  nodes,
  edges: nodes.slice(1).map(({ id }, at) => ({ source: nodes[at].id, target: id })),
});

test("a flow is built on a caught request, a node at a time, with a pin", async ({
  page,
  editor,
  flows,
}) => {
  const code = "return Array.from({ length: 120 }, (_, id) => ({ id, who: input.body.who }));";
  flows.write(
    "tried",
    wired(
      { id: "hook", type: "onHTTP" },
      { id: "rows", type: "code", data: { code } },
      { id: "first", type: "text", data: { content: "Dear {{ input[0].who }}" } },
    ),
  );
  await editor.open("tried");

  await test.step("a node whose parent has not run says what to do", async () => {
    await editor.node("first").click();
    await editor.button("Run node").click();
    await expect(editor.alert).toContainText('"rows" has no output yet.');
  });

  await test.step("a real request becomes the payload, and its run is shown", async () => {
    await editor.button("Listen").click();
    await expect(page.getByText("Waiting for a POST request")).toBeVisible();
    const headers = { authorization: "Bearer not-for-the-screen" };
    await page.request.post("/api/nextviz/tried", { data: { who: "Ada" }, headers });
    await expect(editor.runOutput).toContainText("Dear Ada");
    const payload = page.getByRole("textbox", { name: "Payload" });
    await expect(payload).toHaveValue(/"authorization": "\[masked\]".*"who": "Ada"/s);
  });

  await test.step("one click makes a test of that run", async () => {
    await editor.button("Make a test").click();
    await expect(page.getByText(/to flows\/tried\.test\.json.*It passes/)).toBeVisible();
    expect(flows.read("tried.test").cases).toMatchObject([
      { payload: { headers: { authorization: "[masked]" } }, expect: { output: "Dear Ada" } },
    ]);
  });

  await test.step("an output is paged as a table", async () => {
    await editor.node("rows").click();
    await editor.field("View of node output").getByRole("button", { name: "Table" }).click();
    await editor.button("Later rows").click();
    await expect(editor.nodeOutput.getByRole("row").nth(1)).toHaveText("5050Ada");
  });

  await test.step("it is pinned and edited, and the next node runs on it", async () => {
    await editor.button("Pin output").click();
    await expect(editor.node("rows")).toContainText("Pinned");
    await editor.button("Edit the pinned output").click();
    await page.getByLabel("Output, as JSON").fill('[{ "who": "Grace" }]');
    await editor.button("Pin").click();
    await expect(page.getByRole("figure", { name: "Pinned data" })).toContainText("Grace");
    await expectAccessible(page, '[aria-label="Pinned output"], [aria-label="Last run"]');
    await editor.node("first").click();
    await editor.button("Run node").click();
    await expect(editor.runOutput).toContainText("Dear Grace");
    await expect(page.getByText("A trial of first. Pinned, and not run: rows.")).toBeVisible();
  });

  await test.step("unpinned, the node runs again", async () => {
    await editor.node("rows").click();
    await editor.button("Unpin").click();
    await expect(editor.node("rows")).toContainText("Was pinned");
    await editor.button("Run from this node").click();
    await expect(editor.runOutput).toContainText("Dear Ada");
  });
});

test("passes are decided on the canvas and elsewhere, and a log is followed", async ({
  page,
  editor,
  flows,
}) => {
  const content = "seq 100; printf '\\033[31mworry\\033[0m\\n' >&2";
  flows.write(
    "decided",
    wired(
      { id: "each", type: "loopStart", data: { iterations: 3, concurrency: 3 } },
      { id: "say", type: "shell", data: { content }, needsUserApproval: true },
      { id: "end", type: "loopEnd", data: { loop: "each" } },
    ),
  );
  await editor.open("decided");
  await editor.run();
  await page.getByRole("tab", { name: "Logs" }).click();
  const log = page.getByRole("list", { name: "Run logs" });
  const form = editor.canvas.getByRole("region", { name: "Decide on say" });
  const hiddenBelow = () =>
    log.evaluate((box) => Math.floor(box.scrollHeight - box.scrollTop - box.clientHeight));

  await test.step("the last pass is approved first, and its output is followed", async () => {
    await editor.canvas.getByLabel("Waiting step").selectOption({ index: 2 });
    await expect(form).toContainText("pass 2");
    await editor.button("Approve say").click();
    await expect(log.getByRole("listitem").filter({ hasText: "worry" })).toHaveText(
      "sayworrystderr",
    );
    await expect.poll(hiddenBelow).toBeLessThan(2);
    await expectAccessible(page, '[aria-label="Run logs"], .react-flow__node-toolbar');
  });

  await test.step("scrolled up, the log stays put as an edited pass prints", async () => {
    await log.evaluate((box) => box.scrollTo(0, 0));
    await form.getByLabel("content").fill("echo edited");
    await editor.button("Approve say").click();
    await expect(log).toContainText("edited");
    expect(await log.evaluate((box) => box.scrollTop)).toBe(0);
    await editor.button("Follow").click();
    await expect.poll(hiddenBelow).toBeLessThan(2);
  });

  await test.step("a decision that is made elsewhere shows here", async () => {
    await page.getByRole("tab", { name: "Result" }).click();
    await expect(editor.runStatus).toHaveText("Waiting");
    const runId = new URL(page.url()).searchParams.get("run");
    await page.request.post(`/api/nextviz/_/runs/${runId}/reject`, { data: {} });
    await expect(editor.runStatus).toHaveText("Failed");
    await expect(form).toBeHidden();
  });
});
