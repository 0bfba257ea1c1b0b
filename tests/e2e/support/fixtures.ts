import { test as base, expect } from "@playwright/test";
import { type DevServer, type Launcher, startDevServer } from "./dev-server.ts";
import { EditorPage } from "./editor-page.ts";
import { FlowFiles } from "./flow-files.ts";

interface TestFixtures {
  editor: EditorPage;
  flows: FlowFiles;
  /** Console errors that the test provokes. Any other error or warning fails it. */
  expectedErrors: RegExp[];
}

interface WorkerFixtures {
  launcher: Launcher;
  server: DevServer;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  launcher: ["nextviz start", { scope: "worker", option: true }],

  server: [
    async ({ launcher }, use, { parallelIndex }) => {
      const server = await startDevServer(launcher, parallelIndex);
      await use(server);
      await server.stop();
    },
    { scope: "worker", timeout: 400_000 },
  ],

  baseURL: ({ server }, use) => use(server.url),
  flows: ({ server }, use) => use(new FlowFiles(server.root)),
  editor: ({ page }, use) => use(new EditorPage(page)),

  expectedErrors: [
    async ({ page, server }, use) => {
      const expected: RegExp[] = [];
      const complaints: string[] = [];
      page.on("pageerror", (error) => complaints.push(String(error)));
      page.on("console", (message) => {
        if (!["error", "warning"].includes(message.type())) return;
        complaints.push(`${message.text()} (${message.location().url})`);
      });
      page.on("request", (request) => {
        if (!request.url().startsWith(server.url)) complaints.push(`Loaded ${request.url()}`);
      });
      await use(expected);
      expect(complaints.filter((text) => !expected.some((each) => each.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
