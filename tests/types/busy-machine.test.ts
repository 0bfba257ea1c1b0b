import { expect, onTestFinished, test, vi } from "vitest";
import { withinCpuTime } from "../../lib/data/within-time.ts";

const LIMIT_MS = 100;

/** Work whose first try never ends, on a machine that says it gave it this share of its time. */
function checkWith(share) {
  const usage = { user: share * LIMIT_MS * 1000, system: 0 };
  const spy = vi.spyOn(process, "cpuUsage").mockReturnValue(usage);
  onTestFinished(() => spy.mockRestore());
  let tries = 0;
  function work() {
    if (++tries === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    return "fits";
  }
  return withinCpuTime(LIMIT_MS, work, () => new Error("too slow"));
}

test("a check that was kept from the processor is tried again", () => {
  expect(checkWith(0.1)).toBe("fits");
});

test("a check that had its time is stopped", () => {
  expect(() => checkWith(1)).toThrow("too slow");
});
