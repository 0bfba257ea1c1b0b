import { type Context, createContext, Script } from "node:vm";
import { ownField } from "./json.ts";

const call = new Script("work()");
let context: Context | undefined;

/** Stops synchronous work after `limitMs`, even inside a regular expression, and then throws `late()`. */
function withinTime<T>(limitMs: number, work: () => T, late: () => Error): T {
  context ??= createContext();
  context.work = work;
  try {
    return call.runInContext(context, { timeout: limitMs });
  } catch (thrown) {
    throw ownField(thrown, "code") === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? late() : thrown;
  } finally {
    context.work = undefined;
  }
}

/** Below this, a second try would get little further. */
const MIN_SLOWDOWN = 1.5;
/** So that even a machine that is all but stalled gives up in the end. */
const MAX_SLOWDOWN = 10;

/**
 * The same for work that can be done twice, with a limit on the processor's time. Where other
 * processes took most of the first try, a second is as much longer as the machine was slow.
 */
export function withinCpuTime<T>(limitMs: number, work: () => T, late: () => Error): T {
  const before = process.cpuUsage();
  let stopped: Error | undefined;
  function stop() {
    stopped = late();
    return stopped;
  }
  try {
    return withinTime(limitMs, work, stop);
  } catch (thrown) {
    const { user, system } = process.cpuUsage(before);
    const slowdown = Math.min((limitMs * 1000) / (user + system), MAX_SLOWDOWN);
    if (thrown !== stopped || slowdown < MIN_SLOWDOWN) throw thrown;
    return withinTime(Math.ceil(limitMs * slowdown), work, late);
  }
}
