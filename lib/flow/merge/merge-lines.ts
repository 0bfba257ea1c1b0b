import { diffLines } from "../diff/diff-lines.ts";
import { mapThree, onlyChange, type Side, type Three } from "./sides.ts";

/** Lines that the two sides disagree on. */
export type Hunk = Record<Side, string[]> & { about?: string };

/** A line that is settled, or a hunk. */
export type Piece = string | Hunk;

/** diff3: the lines that all three texts keep divide them into stretches, which merge one by one. */
export function mergeLines(texts: Three<string>): Piece[] {
  const lines = mapThree(texts, (text) => text.split("\n"));
  const inOurs = keptLines(texts.base, texts.ours);
  const inTheirs = keptLines(texts.base, texts.theirs);
  const pieces: Piece[][] = [];
  let from = { base: 0, ours: 0, theirs: 0 };

  function mergeUpTo(to: Three<number>): void {
    const part = (of: keyof typeof to) => lines[of].slice(from[of], to[of]);
    const stretch = { base: part("base"), ours: part("ours"), theirs: part("theirs") };
    const side = onlyChange(stretch);
    pieces.push(side ? stretch[side] : [{ ours: stretch.ours, theirs: stretch.theirs }]);
    from = mapThree(to, (at) => at + 1);
  }

  for (const [base, line] of lines.base.entries()) {
    const [ours, theirs] = [inOurs.get(base), inTheirs.get(base)];
    if (ours === undefined || theirs === undefined) continue;
    mergeUpTo({ base, ours, theirs });
    pieces.push([line]);
  }
  mergeUpTo(mapThree(lines, ({ length }) => length));
  return pieces.flat();
}

/** For each line of `before` that is still there, its index in `after`. */
export function keptLines(before: string, after: string): Map<number, number> {
  const kept = new Map<number, number>();
  let [from, to] = [0, 0];
  for (const { change } of diffLines(before, after)) {
    if (change === "kept") kept.set(from, to);
    if (change !== "added") from++;
    if (change !== "removed") to++;
  }
  return kept;
}
