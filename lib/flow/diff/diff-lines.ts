import type { Json } from "../../data/json.ts";
import { splitLines } from "../lines.ts";

export interface DiffLine {
  change: "added" | "removed" | "kept";
  text: string;
}

/** Past this many pairs of lines, the part that differs is given as replaced whole. */
const MOST_PAIRS = 4_000_000;
const CONTEXT_LINES = 2;

export const LINE_SIGNS = { added: "+", removed: "-", kept: " " };

/** Two values line by line: text as it is, and anything else as JSON. */
export function diffLines(before: Json | undefined, after: Json | undefined): DiffLine[] {
  // As bare text, "1" and 1 would look the same.
  const isText = [before, after].every((each) => each === undefined || typeof each === "string");
  const [older, newer] = [linesOf(before, isText), linesOf(after, isText)];
  const shorter = Math.min(older.length, newer.length);
  let head = 0;
  while (head < shorter && older[head] === newer[head]) head++;
  let tail = 0;
  while (head + tail < shorter && older.at(-1 - tail) === newer.at(-1 - tail)) tail++;

  const middleOf = (lines: string[]) => lines.slice(head, lines.length - tail);
  return [
    ...marked("kept", older.slice(0, head)),
    ...align(middleOf(older), middleOf(newer)),
    ...marked("kept", older.slice(older.length - tail)),
  ];
}

export function isChanged({ change }: DiffLine): boolean {
  return change !== "kept";
}

/** Whether a patch would show this line: it is a change, or the context of one. */
export function isNearChange(lines: readonly DiffLine[], at: number): boolean {
  return lines.slice(Math.max(at - CONTEXT_LINES, 0), at + CONTEXT_LINES + 1).some(isChanged);
}

function linesOf(value: Json | undefined, isText: boolean): string[] {
  if (value === undefined) return [];
  return (isText ? String(value) : JSON.stringify(splitLines(value), null, 2)).split("\n");
}

/** Keeps the longest sequence of lines that both have. */
function align(older: string[], newer: string[]): DiffLine[] {
  const lines: DiffLine[] = [];
  let [from, to] = [0, 0];
  if (older.length * newer.length <= MOST_PAIRS) {
    const commonFrom = countCommonLines(older, newer);
    while (from < older.length && to < newer.length) {
      const [text = "", newText = ""] = [older[from], newer[to]];
      if (text === newText) {
        lines.push({ change: "kept", text });
        from++;
        to++;
      } else if (commonFrom(from + 1, to) >= commonFrom(from, to + 1)) {
        lines.push({ change: "removed", text });
        from++;
      } else {
        lines.push({ change: "added", text: newText });
        to++;
      }
    }
  }
  return [...lines, ...marked("removed", older.slice(from)), ...marked("added", newer.slice(to))];
}

function countCommonLines(older: string[], newer: string[]) {
  const width = newer.length + 1;
  const counts = new Uint32Array((older.length + 1) * width);
  const commonFrom = (from: number, to: number) => counts[from * width + to] ?? 0;
  for (let from = older.length - 1; from >= 0; from--) {
    for (let to = newer.length - 1; to >= 0; to--) {
      counts[from * width + to] =
        older[from] === newer[to]
          ? commonFrom(from + 1, to + 1) + 1
          : Math.max(commonFrom(from + 1, to), commonFrom(from, to + 1));
    }
  }
  return commonFrom;
}

function marked(change: DiffLine["change"], lines: string[]): DiffLine[] {
  return lines.map((text) => ({ change, text }));
}
