import { formatPath } from "../data/format-path.ts";
import type { Json } from "../data/json.ts";
import { diffLines, isNearChange, LINE_SIGNS } from "../flow/diff/diff-lines.ts";
import type { Difference } from "./compare.ts";
import type { Verdict } from "./run/judge.ts";

const MAX_DIFFERENCES = 20;
const MAX_LINES = 60;
const MAX_LENGTH = 300;

/** Why a case failed, as lines for a person. */
export function describeFailure({ faults, differences }: Verdict): string[] {
  const more = differences.length - MAX_DIFFERENCES;
  return [
    ...faults.flatMap((fault) => fault.split("\n")),
    ...differences.slice(0, MAX_DIFFERENCES).flatMap(describeDifference),
    ...(more > 0 ? [`… and ${more} more`] : []),
  ];
}

function describeDifference({ path, expected, got }: Difference): string[] {
  const isText = typeof expected === "string" && typeof got === "string";
  if (isText && `${expected}${got}`.includes("\n")) {
    return [`${formatPath(path)} (- expected, + got)`, ...changedLines(expected, got)];
  }
  const [left, right] = shortened(show(expected), show(got));
  return [formatPath(path), `  expected  ${left}`, `  got       ${right}`];
}

function changedLines(expected: string, got: string): string[] {
  const lines = diffLines(expected, got);
  const shown = lines.flatMap(({ change, text }, at) => {
    // Space at the end of a line cannot be seen, and may be all that differs.
    const visible = change !== "kept" && /\s$/.test(text) ? JSON.stringify(text) : text;
    if (isNearChange(lines, at)) return [`  ${LINE_SIGNS[change]} ${visible}`];
    return isNearChange(lines, at + 1) || at === lines.length - 1 ? ["    …"] : [];
  });
  return shown.length > MAX_LINES ? [...shown.slice(0, MAX_LINES), "    …"] : shown;
}

function show(value: Json | undefined): string {
  return value === undefined ? "nothing" : JSON.stringify(value);
}

/** Long values are cut around the first place where they differ. */
function shortened(left: string, right: string): string[] {
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const from = same < MAX_LENGTH / 2 ? 0 : same - MAX_LENGTH / 4;
  return [left, right].map((text) => {
    const rest = text.length > from + MAX_LENGTH ? "…" : "";
    return `${from > 0 ? "…" : ""}${text.slice(from, from + MAX_LENGTH)}${rest}`;
  });
}
