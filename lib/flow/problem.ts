/** Validation stops looking after this many findings in one file. */
export const MAX_FINDINGS = 100;

/** One finding of validation. An error keeps the flow from running; a warning does not. */
export interface Problem {
  severity: "error" | "warning";
  /** Relative to the project, with forward slashes. */
  file: string;
  line?: number;
  nodeId?: string;
  /** A path into the node's `data`, such as `cases[0].name`. */
  setting?: string;
  message: string;
  /** It stands for one of the flow's `importGaps`. */
  isGap?: boolean;
}

/** A problem whose file the caller knows. It is an error unless it says otherwise. */
export type Finding = Omit<Problem, "file" | "severity"> & Partial<Pick<Problem, "severity">>;

export function inFile(file: string, findings: readonly Finding[]): Problem[] {
  return findings.map((finding) => ({ severity: "error", file, ...finding }));
}

export function isError(problem: Finding): boolean {
  return problem.severity !== "warning";
}

export function formatProblem({ file, line, nodeId, setting, message }: Problem): string {
  const place = [line === undefined ? file : `${file}:${line}`];
  if (nodeId !== undefined) place.push(`node "${nodeId}"`);
  if (setting !== undefined) place.push(`setting "${setting}"`);
  return `${place.join(", ")}: ${message}`;
}
