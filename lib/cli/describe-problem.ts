import { formatProblem, isError, type Problem } from "../flow/problem.ts";
import { paint, plain } from "./output.ts";

export function describeProblem(problem: Problem): string {
  const severity = paint(isError(problem) ? "red" : "yellow", problem.severity);
  return `${severity} ${plain(formatProblem(problem))}`;
}
