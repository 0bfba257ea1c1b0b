import type { DiffLine } from "../../lib/flow/diff/diff-lines.ts";

const CONTEXT_LINES = 3;
const LEAST_FOLDED = 3;

/** Keeps the lines around each change. A number stands for that many others. */
export function foldLines(lines: DiffLine[]): (DiffLine | number)[] {
  const changedAt = lines.flatMap(({ change }, at) => (change === "kept" ? [] : at));
  if (changedAt.length === 0) return lines;
  let from = 0;
  return [...changedAt, lines.length].flatMap((to) => {
    const first = from === 0 ? 0 : from + CONTEXT_LINES;
    const end = to === lines.length ? to : to - CONTEXT_LINES;
    const part =
      end - first < LEAST_FOLDED
        ? lines.slice(from, to + 1)
        : [...lines.slice(from, first), end - first, ...lines.slice(end, to + 1)];
    from = to + 1;
    return part;
  });
}
