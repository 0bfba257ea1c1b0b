import path from "node:path";
import { mapValues } from "../../data/json.ts";
import { hashOf } from "../../discovery/load-flow.ts";
import type { CompiledCard } from "../../node/card.ts";
import { describeNode } from "../../node/describe-node.ts";
import type { Project } from "../../project/project.ts";
import type { ProjectView } from "../editor-protocol.ts";
import { summaryOf } from "../flow-views.ts";
import { notFound } from "../replies.ts";

export async function projectView(project: Project): Promise<ProjectView> {
  const { root, registry } = project;
  const flows = await registry.flows();
  const { definitions, uninstalled, cards, problems } = await registry.nodes();
  const awaited = [...uninstalled.values()].map(({ definition }) => definition);
  return {
    name: path.basename(root),
    key: hashOf(root),
    flows: flows.map((flow) => summaryOf(flow, flows)),
    nodeTypes: [...definitions.values(), ...awaited].map(describeNode),
    cards: mapValues(Object.fromEntries(cards), ({ code, css }) => hashOf(code + css)),
    problems,
  };
}

export async function cardOf({ registry }: Project, type: string): Promise<CompiledCard> {
  const card = (await registry.nodes()).cards.get(type);
  if (!card) throw notFound(`The node type "${type}" has no card.`);
  return card;
}
