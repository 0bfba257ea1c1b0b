import assert from "node:assert/strict";
import { chromium, expect, type Page, type Response } from "@playwright/test";
import { findChromium } from "../scripts/find-chromium.js";
import { startDevServer } from "../tests/e2e/support/dev-server.ts";
import { EditorPage } from "../tests/e2e/support/editor-page.ts";
import { FlowFiles } from "../tests/e2e/support/flow-files.ts";
import { watchFrames, watchLongTasks, watchMutations } from "./in-page.ts";
import { chainOf, type Figure, median } from "./measure.ts";

const NODES = 500;
const COLUMNS = 20;
const DRAG_STEPS = 120;
/** 92 bytes of JSON each. */
const ROWS = 110_000;
const PATIENCE = { timeout: 120_000 };

/** The editor as a user has it: `nextviz start`, and so React's development build, in Chromium. */
export async function editor(): Promise<Figure[]> {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const server = await startDevServer("nextviz start", 0);
  try {
    const viewport = { width: 1440, height: 900 };
    const page = await browser.newPage({ baseURL: server.url, viewport });
    page.setDefaultTimeout(PATIENCE.timeout);
    const flows = new FlowFiles(server.root);
    return [
      await opening(page, flows),
      ...(await dragging(page, flows)),
      await showingOutput(page, flows),
    ];
  } finally {
    await browser.close();
    await server.stop();
  }
}

async function opening(page: Page, flows: FlowFiles): Promise<Figure> {
  const chain = chainOf([
    { type: "onManual" },
    ...Array(NODES - 1).fill({ type: "set", data: { value: "{{ input }}" } }),
  ]);
  const layout = chain.nodes.map(({ id }, at) => {
    return [id, [(at % COLUMNS) * 260, Math.floor(at / COLUMNS) * 130]];
  });
  flows.write("large", { ...chain, layout: Object.fromEntries(layout) });

  const assets: Promise<number>[] = [];
  page.on("response", (response) => assets.push(onDemandBytes(response)));
  await page.goto("/nextviz?flow=large");
  await expect(new EditorPage(page).edges).toHaveCount(NODES - 1, PATIENCE);
  // Time for anything that loads once the page is idle.
  await page.waitForTimeout(3000);
  const bytes = (await Promise.all(assets)).reduce((sum, each) => sum + each, 0);
  return {
    name: "Monaco, QuickJS and wallet code fetched before anything is opened",
    value: `${bytes} bytes`,
    target: "0",
    isMet: bytes === 0,
  };
}

/** The wallet code is a chunk that the host's bundler names, so it is known by an event of EIP-6963. */
async function onDemandBytes(response: Response): Promise<number> {
  const isAsset = response.url().includes("/_/assets/");
  if (!isAsset && response.request().resourceType() !== "script") return 0;
  const body = await response.body();
  return isAsset || body.includes("eip6963:requestProvider") ? body.length : 0;
}

async function dragging(page: Page, flows: FlowFiles): Promise<Figure[]> {
  const id = `n${NODES / 2}`;
  const before = flows.read("large").layout[id];
  const box = await new EditorPage(page).node(id).boundingBox();
  assert(box);
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  // The first steps select the node and open it in the inspector.
  await page.mouse.move(x + 20, y, { steps: 4 });
  await page.waitForTimeout(2000);

  const mutations = await page.evaluateHandle(watchMutations);
  const frames = await page.evaluateHandle(watchFrames);
  await page.mouse.move(x + 20 - 2 * DRAG_STEPS, y + DRAG_STEPS, { steps: DRAG_STEPS });
  const frameMs = await frames.evaluate((watch) => watch.stop());
  const changed = await mutations.evaluate((watch) => watch.stop());
  await page.mouse.up();
  await expect.poll(() => flows.read("large").layout[id], PATIENCE).not.toEqual(before);
  assert(changed > 0 && frameMs.length > DRAG_STEPS / 2, "The node did not follow the pointer.");

  return [
    {
      name: `median frame of a drag among ${NODES} nodes`,
      value: `${median(frameMs).toFixed(1)} ms`,
      target: "20 ms",
      isMet: median(frameMs) < 20,
    },
    {
      name: "elements that the drag changes",
      value: String(changed),
      target: "5: the card, and two paths for each of its edges",
      isMet: changed <= 5,
    },
  ];
}

async function showingOutput(page: Page, flows: FlowFiles): Promise<Figure> {
  const code = `return Array.from({ length: ${ROWS} }, (_, id) => ({ id, text: "row".repeat(23) }));`;
  flows.write("output", chainOf([{ type: "onManual" }, { type: "code", data: { code } }]));
  const editor = new EditorPage(page);
  await page.goto("/nextviz?flow=output");
  await editor.node("n1").waitFor();
  await page.waitForTimeout(2000);

  const tasks = await page.evaluateHandle(watchLongTasks);
  await editor.run();
  await expect(editor.runStatus).toContainText("Succeeded", PATIENCE);
  await expect(editor.runOutput).toContainText("rowrow", PATIENCE);
  await page.waitForTimeout(1000);
  const longestMs = Math.max(0, ...(await tasks.evaluate((watch) => watch.stop())));
  return {
    name: "longest task while a 10 MB output arrives and is shown",
    value: longestMs === 0 ? "under 50 ms" : `${longestMs.toFixed(0)} ms`,
    target: "500 ms",
    isMet: longestMs <= 500,
  };
}
