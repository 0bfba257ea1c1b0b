import type { Json } from "../data/json.ts";
import type { ValueChange } from "../flow/diff/diff-flows.ts";
import {
  type DiffLine,
  diffLines,
  isChanged,
  isNearChange,
  LINE_SIGNS,
} from "../flow/diff/diff-lines.ts";
import type { LiteralMasker } from "./mask-literals.ts";
import type { SettingReview } from "./review.ts";

/** Values are masked whole before they are cut into lines, since a secret may span several. */
export function reviewSetting(change: ValueChange, masker: LiteralMasker): SettingReview {
  const mask = (value: Json | undefined) =>
    value === undefined ? undefined : masker.json(value, change.name);
  const lines = diffLines(mask(change.before), mask(change.after));
  return {
    name: masker.text(change.name),
    lines: lines.some(isChanged) ? [...aroundChanges(lines)] : ["@@ a masked value has changed @@"],
  };
}

function* aroundChanges(lines: readonly DiffLine[]): Generator<string> {
  let [number, hasSkipped] = [1, false];
  for (const [at, { change, text }] of lines.entries()) {
    const isShown = isNearChange(lines, at);
    if (isShown && hasSkipped) yield `@@ line ${number} @@`;
    if (isShown) yield `${LINE_SIGNS[change]} ${text}`;
    hasSkipped = !isShown;
    if (change !== "removed") number++;
  }
}
