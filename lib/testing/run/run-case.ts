import type { Json } from "../../data/json.ts";
import { triggerOf } from "../../engine.ts";
import { toFlowError } from "../../errors.ts";
import { ActiveRun } from "../../runtime/active-run.ts";
import type { RunEvent } from "../../runtime/events.ts";
import { parseLines } from "../../runtime/journal.ts";
import type { Plan } from "../../runtime/plan/plan.ts";
import { readRun } from "../../runtime/read-run.ts";
import { newRunId } from "../../runtime/run-id.ts";
import { Masker } from "../../security/masker.ts";
import type { TestCase } from "../test-file.ts";
import { CaseHost, type CaseProject } from "./case-host.ts";
import { CaseRehearsal } from "./case-rehearsal.ts";
import { CaseSecrets } from "./case-secrets.ts";
import { judge, type Verdict } from "./judge.ts";

/** Runs one case apart from the project's store. Nothing in what it gives is masked. */
export async function runCase(
  project: CaseProject,
  plan: Plan,
  testCase: TestCase,
): Promise<Verdict & { events: RunEvent[] }> {
  await project.killSwitch.refresh();
  const host = new CaseHost(project, testCase.globals);
  const rehearsal = new CaseRehearsal(testCase);
  const runId = newRunId();
  const trigger = triggerOf(plan, testCase.trigger);
  const secrets = new CaseSecrets(testCase.secrets);
  const payload = payloadOf(testCase, trigger);
  const active = new ActiveRun(host, { runId, plan, secrets, payload, trigger, rehearsal });
  // Its secrets are made up, and an expectation may name them.
  active.masker = Masker.none;
  try {
    active.open();
    active.proceed();
    await active.settled;
    const events = parseLines(active.journal.lines);
    const evidence = { host, runId, rehearsal, tables: active.tables, globals: host.globalValues };
    const run = readRun(runId, events);
    return { ...(await judge(testCase.expect ?? {}, { ...evidence, run })), events };
  } catch (thrown) {
    return { faults: [toFlowError(thrown).message], differences: [], events: [] };
  } finally {
    host.close();
  }
}

/** A trigger's output is the payload, so its mock can stand for both. */
function payloadOf({ payload, mocks = {} }: TestCase, trigger: string | undefined): Json {
  if (payload !== undefined) return payload;
  const [, mock] = Object.entries(mocks).find(([name]) => name === trigger) ?? [];
  return [mock].flat()[0]?.output ?? {};
}
