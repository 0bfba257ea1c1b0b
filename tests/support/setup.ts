import fc from "fast-check";
import { afterAll, vi } from "vitest";

// Seeded, so that a failure is the same on every machine. Set SEED to look elsewhere.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_261_218) });
process.env.NEXT_TELEMETRY_DISABLED = "1";

// The environment outranks a test's .env.nextviz, so a developer's own DATABASE_URL or
// SLACK_WEBHOOK_URL would send a test to the real service.
const SETTING = /^(NEXTVIZ_|VERCEL)|(^|_)(KEY|TOKEN|SECRET|PASSWORD|CLIENT_ID|URL|PROXY|proxy)$/;
for (const name of Object.keys(process.env)) if (SETTING.test(name)) delete process.env[name];

// No test leaves this machine, and reading these would cost every child process a tenth of a second.
delete process.env.NODE_EXTRA_CA_CERTS;

// Vitest undoes these before each test, which is too late for the next file's top level.
afterAll(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  vi.useRealTimers();
});
