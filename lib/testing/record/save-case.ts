import { copyJson } from "../../data/copy-json.ts";
import { decodeFile } from "../../data/decode-file.ts";
import { findFlow } from "../../discovery/find-flow.ts";
import { FlowError } from "../../errors.ts";
import { testFileOf } from "../../flow/flow-id.ts";
import { freeName } from "../../flow/free-name.ts";
import { splitLines } from "../../flow/lines.ts";
import { formatProblem, inFile } from "../../flow/problem.ts";
import { changeFiles, contentOf } from "../../project/change-files.ts";
import { inTurn } from "../../project/flow-files.ts";
import { maskerOfKnown } from "../../project/known-secrets.ts";
import type { Project } from "../../project/project.ts";
import { StateError } from "../../project/state-error.ts";
import type { Plan } from "../../runtime/plan/plan.ts";
import type { Run } from "../../runtime/run.ts";
import { checkCase } from "../check-case.ts";
import { describeFailure } from "../describe-failure.ts";
import { maskVerdict } from "../mask-verdict.ts";
import { parseCases } from "../read-cases.ts";
import { runCase } from "../run/run-case.ts";
import type { TestCase } from "../test-file.ts";
import { appendCase } from "./append-case.ts";
import { caseOfRun } from "./case-of-run.ts";

export interface SavedCase {
  flowId: string;
  file: string;
  name: string;
  /** The paths of the values that the case does not hold to. */
  varying: string[];
  /** Why the case fails on the flow as it is now. Empty when it passes. */
  failure: string[];
}

/** Adds the case that repeats a past run to its flow's test file, and tries it. */
export async function saveCase(project: Project, runId: string, name?: string): Promise<SavedCase> {
  const { run, testCase, varying } = await caseOfRun(project, runId);
  const { flowId } = run;
  const plan = await planThatFits(project, flowId, testCase);
  const file = testFileOf(flowId);
  const saved = await addToFile(project, file, name || nameFor(run), testCase);
  const verdict = await runCase(project, plan, saved);
  const failure = describeFailure(maskVerdict(verdict, await maskerOfKnown(project)));
  return { flowId, file, name: saved.name, varying, failure };
}

/** A case that names a node which is gone would keep the file's other cases from running. */
async function planThatFits(project: Project, flowId: string, testCase: TestCase): Promise<Plan> {
  const { plan, file } = await findFlow(project.registry, flowId);
  if (!plan) throw new StateError("CONFLICT", `${file} has errors. Mend them first.`);
  const [issue] = checkCase(testCase, plan);
  if (!issue) return plan;
  const message = `The flow has changed since this run, so run it again. ${issue.message}`;
  throw new StateError("CONFLICT", message);
}

/** Gives the case as it reads back from the file. */
function addToFile(project: Project, file: string, wanted: string, testCase: TestCase) {
  return inTurn(project, async () => {
    const before = await contentOf(project.root, file);
    const { cases = [], findings = [] } = before ? parseCases(before) : {};
    const [problem] = inFile(file, findings);
    if (problem) throw new FlowError("INVALID_INPUT", `Mend this first: ${formatProblem(problem)}`);

    const name = freeName(wanted, (each) => cases.some((other) => other.name === each), " ");
    const written = splitLines(copyJson({ name, ...testCase }));
    const after = Buffer.from(appendCase(before && decodeFile(before), written));
    const saved = parseCases(after).cases.at(-1);
    if (!saved) throw new FlowError("INVALID_INPUT", "This run cannot be written as a case.");
    await changeFiles(project.root, [{ file, before, after }]);
    return saved;
  });
}

function nameFor({ error, startedAt }: Run): string {
  const outcome = error ? `fails with ${error.code}` : "succeeds";
  return `${outcome}, as on ${startedAt.slice(0, 10)}`;
}
