import {
  type FlowReview,
  hasNewPermissions,
  type NodeTypeReview,
  type Review,
  type SettingReview,
} from "../../review/review.ts";
import { count } from "../output.ts";
import { codeSpan, diffBlock, fitting } from "./markdown-code.ts";
import { mermaidOf } from "./mermaid.ts";
import { outlineOf, permissionsOf, summaryOf, titleOf, verdictOf } from "./outline.ts";

/** GitHub takes 65,536 characters in a comment, and more in a job's summary. */
const MAX_BYTES = 64_000;
const MAX_PERMISSIONS_BYTES = 32_000;
/** So that no one flow, setting or list of permissions crowds out the others. */
const MAX_SETTINGS_BYTES = 10_000;
const MAX_BLOCK_BYTES = 4000;
const MAX_GRAPHS = 20;

export function asMarkdown(review: Review, base: string): string {
  const title = `## ${summaryOf(review)} since ${codeSpan(base)}`;
  const { flows, nodeTypes } = review;
  if (flows.length + nodeTypes.length === 0) return title;

  const permissions = permissionsOf(review).map(
    ({ id, lines }) => `${codeSpan(id)}\n\n${diffBlock(lines, MAX_BLOCK_BYTES)}`,
  );
  const opening = [
    title,
    `### ${flows.some(hasNewPermissions) ? "⚠️ " : ""}${verdictOf(review)}`,
    ...fitting(permissions, MAX_PERMISSIONS_BYTES, (rest) =>
      leftOut(`the permissions of ${count(rest, "more flow")}`),
    ),
  ].join("\n\n");

  // A flow that only uses what changed says the least, and so is the first to be left out.
  const edited = flows.filter(isEdited);
  const users = flows.filter((flow) => !isEdited(flow));
  const sections = [
    ...edited.map((flow, at) => flowSection(flow, at < MAX_GRAPHS)),
    ...nodeTypes.map(nodeTypeSection),
    ...users.map((flow, at) => flowSection(flow, edited.length + at < MAX_GRAPHS)),
  ];
  const shown = fitting(sections, MAX_BYTES - Buffer.byteLength(opening), (rest) =>
    leftOut(`${rest} more of the changed flows and node types`),
  );
  const graphs =
    flows.length > MAX_GRAPHS ? [`_Only the first ${MAX_GRAPHS} flows are drawn._`] : [];
  return [opening, ...shown, ...graphs].join("\n\n");
}

function isEdited({ status, nodes, edges, settings, problems }: FlowReview): boolean {
  const lists = [nodes.added, nodes.removed, edges, settings, problems];
  return status !== "changed" || lists.some((list) => list.length > 0);
}

function flowSection(flow: FlowReview, isDrawn: boolean): string {
  const outline = outlineOf(flow);
  return [
    `### Flow ${codeSpan(flow.id)}, ${flow.status}`,
    ...(isDrawn ? mermaidOf(flow.graph) : []),
    ...(outline.length > 0 ? [diffBlock(outline, MAX_BLOCK_BYTES)] : []),
    ...settingBlocks(flow.settings),
  ].join("\n\n");
}

function nodeTypeSection({ type, status, settings }: NodeTypeReview): string {
  return [`### Node type ${codeSpan(type)}, ${status}`, ...settingBlocks(settings)].join("\n\n");
}

function settingBlocks(settings: readonly SettingReview[]): string[] {
  const blocks = settings.map(
    (setting) => `${codeSpan(titleOf(setting))}\n\n${diffBlock(setting.lines, MAX_BLOCK_BYTES)}`,
  );
  return fitting(blocks, MAX_SETTINGS_BYTES, (rest) => leftOut(count(rest, "more setting")));
}

function leftOut(what: string): string {
  return `_Left out: ${what}. \`nextviz diff\` prints everything._`;
}
