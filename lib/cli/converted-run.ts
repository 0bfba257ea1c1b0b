import type { LoadedFlow } from "../discovery/registry-interface.ts";
import { formatProblem } from "../flow/problem.ts";
import type { Run } from "../runtime/run.ts";
import { paint, plain } from "./output.ts";

/** A flow that is converted as it is run has no other moment to say what that changed. */
export function warnOfConversion({ lineOf, problems }: LoadedFlow): void {
  for (const problem of lineOf ? problems : []) {
    console.error(`${paint("yellow", problem.severity)} ${plain(formatProblem(problem))}`);
  }
}

/** Opens a converted flow's failure with the place where its node is written. */
export function withSourceLine(run: Run, { file, lineOf }: LoadedFlow): Run {
  if (!lineOf || run.status !== "failed" || run.error.nodeId === undefined) return run;
  const { error } = run;
  return { ...run, error: { ...error, message: `${file}:${lineOf(error)}: ${error.message}` } };
}
