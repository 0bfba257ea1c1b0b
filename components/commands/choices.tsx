import { Workflow } from "lucide-react";
import type { NodeTypeInfo } from "../../lib/node/node-type.ts";
import { titleOf } from "../canvas/node-card.tsx";
import { fitsSlot, type Slot } from "../edits/add-in-slot.ts";
import { byLabel, textsOfNodeType } from "../palette/search-node-types.ts";
import { screensFor } from "../shell/screens.ts";
import { NodeIcon } from "../ui/node-icon.tsx";
import { addNodeIn, slotAtSelection } from "./add-node.ts";
import type { Choice } from "./choice-row.tsx";
import { type CommandContext, canRun } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { flowOf, goToNode } from "./session-steps.ts";

export function nodeTypeChoices(context: CommandContext, slot: Slot): Choice[] {
  return byLabel(context.nodeTypes)
    .filter((nodeType) => fitsSlot(nodeType, slot))
    .map((nodeType) => addChoice(context, nodeType, slot));
}

export function paletteChoices(context: CommandContext): Choice[] {
  const slot = slotAtSelection(context);
  const addable = context.isReadOnly ? [] : byLabel(context.nodeTypes);
  return [
    ...commandChoices(context),
    ...screenChoices(context),
    ...nodeChoices(context),
    ...flowChoices(context),
    ...addable.map((nodeType) => ({
      ...addChoice(context, nodeType, slot),
      title: `Add ${nodeType.label}`,
    })),
  ];
}

function addChoice({ session }: CommandContext, nodeType: NodeTypeInfo, slot: Slot): Choice {
  const setupStep = session.workbench.getState().setup.byType.get(nodeType.type);
  return {
    ...textsOfNodeType(nodeType),
    key: `add ${nodeType.type}`,
    icon: <NodeIcon nodeType={nodeType} small />,
    hint: setupStep ?? nodeType.description,
    isGreyed: setupStep !== undefined,
    run: () => addNodeIn(session, nodeType, slot),
  };
}

function commandChoices(context: CommandContext): Choice[] {
  return COMMANDS.filter((command) => canRun(command, context)).map(
    ({ title, icon: Icon, shortcuts, run }) => ({
      key: `command ${title}`,
      title,
      icon: <Icon />,
      shortcut: shortcuts[0],
      run: () => run(context),
    }),
  );
}

function screenChoices({ access, openScreen }: CommandContext): Choice[] {
  return screensFor(access).map(({ id, title, icon: Icon }) => ({
    key: `screen ${id}`,
    title: `Go to ${title}`,
    icon: <Icon />,
    run: () => openScreen(id),
  }));
}

function nodeChoices({ session, nodeTypes }: CommandContext): Choice[] {
  return flowOf(session).nodes.map((node) => ({
    key: `node ${node.id}`,
    title: `Go to ${titleOf(node, nodeTypes.get(node.type))}`,
    alias: node.id,
    hint: node.id,
    icon: <NodeIcon nodeType={nodeTypes.get(node.type)} small />,
    run: () => goToNode(session, node.id),
  }));
}

function flowChoices({ session, flows, openFlow }: CommandContext): Choice[] {
  return flows
    .filter(({ id }) => id !== session.flowId)
    .map(({ id, name, description }) => ({
      key: `flow ${id}`,
      title: `Open ${name}`,
      alias: id,
      details: `flow ${description ?? ""}`,
      hint: description,
      icon: <Workflow />,
      run: () => openFlow(id),
    }));
}
