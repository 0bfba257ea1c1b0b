// A flow's text enters Markdown only as code, where no markup, HTML, link or mention counts.

import { count } from "../output.ts";
import { oneLine } from "./outline.ts";

const MAX_SPAN_LENGTH = 120;
const MAX_LINE_LENGTH = 240;

/** A backtick becomes a look-alike, since GitHub ends no span with a long run of them. */
export function codeSpan(text: string): string {
  const shown = shortened(oneLine(text), MAX_SPAN_LENGTH).replaceAll("`", "\u02cb");
  return `\`${shown || " "}\``;
}

/** As many of the lines as fit in `maxBytes`, and then how many did not. */
export function diffBlock(lines: readonly string[], maxBytes: number): string {
  const shown = lines.map((line) => shortened(oneLine(line), MAX_LINE_LENGTH));
  const body = fitting(shown, maxBytes, (rest) => `@@ ${count(rest, "more line")} left out @@`);
  const text = body.join("\n");
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return `${fence}diff\n${text}\n${fence}`;
}

/** The first parts that fit, with two bytes between them, and a remark about any that are left. */
export function fitting(
  parts: readonly string[],
  maxBytes: number,
  remark: (rest: number) => string,
): string[] {
  let bytes = 0;
  for (const [at, part] of parts.entries()) {
    bytes += Buffer.byteLength(part) + 2;
    if (bytes > maxBytes) return [...parts.slice(0, at), remark(parts.length - at)];
  }
  return [...parts];
}

function shortened(text: string, length: number): string {
  if (text.length <= length) return text;
  const rest = count(text.length - length, "more character");
  return `${text.slice(0, length).toWellFormed()}… (${rest})`;
}
