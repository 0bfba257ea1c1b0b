import type { Review, SettingReview } from "../../review/review.ts";
import { paint } from "../output.ts";
import { oneLine, outlineOf, permissionsOf, summaryOf, titleOf, verdictOf } from "./outline.ts";

const COLORS = new Map<string | undefined, Parameters<typeof paint>[0]>([
  ["+", "green"],
  ["-", "red"],
  ["!", "red"],
  ["~", "yellow"],
  ["@", "dim"],
]);

export function asText(review: Review, base: string): string {
  const summary = `${summaryOf(review)} since ${oneLine(base)}.`;
  if (review.flows.length + review.nodeTypes.length === 0) return summary;

  const sections = [
    [
      heading(verdictOf(review)),
      ...permissionsOf(review).flatMap(({ id, lines }) => titled(id, lines)),
    ],
    ...review.flows.map((flow) => [
      heading(`Flow ${flow.id}, ${flow.status}`),
      ...outlineOf(flow).map((line) => `  ${painted(line)}`),
      ...flow.settings.flatMap(settingLines),
    ]),
    ...review.nodeTypes.map(({ type, status, settings }) => [
      heading(`Node type ${type}, ${status}`),
      ...settings.flatMap(settingLines),
    ]),
    [summary],
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}

function settingLines(setting: SettingReview): string[] {
  return titled(titleOf(setting), setting.lines);
}

function titled(title: string, lines: readonly string[]): string[] {
  return [`  ${oneLine(title)}:`, ...lines.map((line) => `    ${painted(line)}`)];
}

function heading(text: string): string {
  return paint("bold", oneLine(text));
}

function painted(line: string): string {
  const color = COLORS.get(line[0]);
  return color ? paint(color, oneLine(line)) : oneLine(line);
}
