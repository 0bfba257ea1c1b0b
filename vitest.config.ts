import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { defineConfig } from "vitest/config";
import type { ProjectConfig } from "vitest/node";

/** Signs that a test file needs a process of its own. */
const NEEDS_OWN_PROCESS = [
  /vi\.mock\(/,
  // Their background work never stops.
  /lib\/next\/handlers/,
  // A process gives each warning only once.
  /spyOn\(console, "warn"\)/,
  // A timer that the sandbox's pool set on a fake clock would never fire.
  /useFakeTimers|useSteadyClock/,
];

function needsOwnProcess(file: string): boolean {
  const source = readFileSync(path.join(import.meta.dirname, file), "utf8");
  return NEEDS_OWN_PROCESS.some((sign) => sign.test(source));
}

const isolated = readdirSync(path.join(import.meta.dirname, "tests"), {
  recursive: true,
  encoding: "utf8",
})
  .map((file) => `tests/${file.replaceAll(path.sep, "/")}`)
  .filter((file) => file.endsWith(".test.ts") && needsOwnProcess(file));

const project = (test: ProjectConfig) => ({
  ssr: { resolve: { conditions: ["nextviz-source"] } },
  test: {
    setupFiles: ["tests/support/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    unstubEnvs: true,
    restoreMocks: true,
    ...test,
  },
});

export default defineConfig({
  test: {
    projects: [
      // These share a worker's modules, since loading the source takes longer than most files do.
      project({
        name: "shared",
        include: ["tests/**/*.test.ts"],
        exclude: isolated,
        isolate: false,
      }),
      project({ name: "isolated", include: isolated }),
    ],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
  },
});
