// What the text and the Markdown both say. A line here may still hold any character of a flow's.

import {
  type FlowReview,
  hasNewPermissions,
  type Review,
  type SettingReview,
} from "../../review/review.ts";
import { count, plain } from "../output.ts";

const NODE_SIGNS = { added: "+", changed: "~", affected: "~", removed: "-" } as const;

/** A flow's text on one line, with nothing that a terminal would act on. */
export function oneLine(text: string): string {
  return plain(text.replace(/\r?\n|[\u2028\u2029]/g, "\\n"));
}

export function summaryOf({ flows, nodeTypes }: Review): string {
  if (flows.length + nodeTypes.length === 0) return "No flow has changed";
  const types = nodeTypes.length > 0 ? ` and ${count(nodeTypes.length, "node type")}` : "";
  return `${count(flows.length, "flow")}${types} changed`;
}

export function verdictOf({ flows }: Review): string {
  const asking = flows.filter(hasNewPermissions);
  if (asking.length === 0) return "No new permissions";
  const total = asking.reduce((sum, { permissions }) => sum + permissions.added.length, 0);
  return `${count(total, "new permission")} in ${count(asking.length, "flow")}`;
}

/** Each flow whose permissions changed, with a line for each. Those with new ones come first. */
export function permissionsOf({ flows }: Review): { id: string; lines: string[] }[] {
  return flows
    .toSorted((a, b) => Number(hasNewPermissions(b)) - Number(hasNewPermissions(a)))
    .map(({ id, permissions: { added, removed } }) => ({
      id,
      lines: [...added.map((each) => `+ ${each}`), ...removed.map((each) => `- ${each}`)],
    }))
    .filter(({ lines }) => lines.length > 0);
}

/** All that changed in a flow but its permissions and the values of its settings. */
export function outlineOf(flow: FlowReview): string[] {
  const { renamedFrom, problems, uses, nodes, edges, graph } = flow;
  const types = new Map(graph.nodes.map(({ id, type }) => [id, type]));
  const nodeLines = (change: keyof typeof NODE_SIGNS, remark = "") =>
    nodes[change].map((id) => `${NODE_SIGNS[change]} node ${id} (${types.get(id)})${remark}`);
  return [
    ...problems.map((problem) => `! ${problem}`),
    ...(renamedFrom === undefined ? [] : [`~ renamed from ${renamedFrom}`]),
    ...uses.flows.map((id) => `~ uses the subflow ${id}, which changed`),
    ...uses.nodeTypes.map((type) => `~ uses the node type ${type}, which changed`),
    ...nodeLines("added"),
    ...nodeLines("changed"),
    ...nodeLines("affected", ", through what it uses"),
    ...nodeLines("removed"),
    ...edges.map((edge) => edge.replace(/^[+-] /, "$&edge ")),
  ];
}

export function titleOf({ node, name }: SettingReview): string {
  return node === undefined ? name : `${node} › ${name}`;
}
