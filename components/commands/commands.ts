import {
  ArrowUpRight,
  GitCompareArrows,
  Keyboard,
  Map as MapIcon,
  Maximize,
  Play,
  Plus,
  RotateCcw,
  Save,
  Search,
  Sparkles,
  StickyNote,
  WandSparkles,
} from "lucide-react";
import { describeChange, describeNewFlow } from "../assistant/open-assistant.ts";
import { startRun } from "../runs/next-run.ts";
import type { FlowSession } from "../state/flow-session.ts";
import { canRestore, toggleVersions } from "../versions/version-commands.ts";
import { pickNodeFor, slotAtSelection } from "./add-node.ts";
import { addNote, fitFlow, tidyUp, toggleMinimap } from "./arrange.ts";
import type { Command, CommandContext } from "./command.ts";
import { EDIT_COMMANDS } from "./edit-commands.ts";
import { selectedNodes } from "./session-steps.ts";

export const SHOW_COMMANDS: Command = {
  title: "Commands",
  icon: Search,
  shortcuts: ["mod+k"],
  scope: "editor",
  run: ({ session }) => openCommandPalette(session),
};

/** The one list behind both the keyboard and the command palette, in the palette's order. */
export const COMMANDS: readonly Command[] = [
  {
    title: "Add a node…",
    icon: Plus,
    shortcuts: ["n"],
    scope: "canvas",
    edits: true,
    run: (context) => pickNodeFor(context.session, slotAtSelection(context)),
  },
  {
    title: "Run",
    icon: Play,
    shortcuts: ["mod+enter"],
    scope: "editor",
    isAvailable: ({ canRunFlow }) => canRunFlow,
    run: ({ session, nodeTypes }) => startRun(session, nodeTypes),
  },
  {
    title: "Open the subflow",
    icon: ArrowUpRight,
    shortcuts: ["o"],
    scope: "canvas",
    isAvailable: (context) => selectedSubflowId(context) !== undefined,
    run(context) {
      const flowId = selectedSubflowId(context);
      if (flowId !== undefined) context.openFlow(flowId);
    },
  },
  {
    title: "Add a sticky note",
    icon: StickyNote,
    shortcuts: ["shift+s"],
    scope: "canvas",
    edits: true,
    run: ({ session }) => addNote(session),
  },
  {
    title: "Tidy up",
    icon: WandSparkles,
    shortcuts: ["shift+t"],
    scope: "canvas",
    edits: true,
    run: ({ session }) => tidyUp(session),
  },
  ...EDIT_COMMANDS,
  {
    title: "Describe a change…",
    icon: Sparkles,
    shortcuts: [],
    edits: true,
    run: ({ session }) => describeChange(session.flowId),
  },
  {
    title: "Describe a new flow…",
    icon: Sparkles,
    shortcuts: [],
    needsDevelopment: true,
    run: () => describeNewFlow(),
  },
  {
    title: "Show or hide the versions",
    icon: GitCompareArrows,
    shortcuts: ["v"],
    scope: "outside-fields",
    needsDevelopment: true,
    run: ({ session }) => toggleVersions(session),
  },
  {
    title: "Restore this version…",
    icon: RotateCcw,
    shortcuts: [],
    isAvailable: ({ session }) => canRestore(session.versions.getState().shown),
    run: ({ session }) => session.versions.setState({ isRestoring: true }),
  },
  {
    title: "Fit the flow",
    icon: Maximize,
    shortcuts: ["f"],
    scope: "canvas",
    run: ({ session }) => fitFlow(session),
  },
  {
    title: "Show or hide the minimap",
    icon: MapIcon,
    shortcuts: ["m"],
    scope: "canvas",
    run: ({ session }) => toggleMinimap(session),
  },
  {
    title: "Save now",
    icon: Save,
    shortcuts: ["mod+s"],
    scope: "editor",
    needsDevelopment: true,
    run: ({ session }) => session.draft.getState().flush(),
  },
  {
    title: "Keyboard shortcuts",
    icon: Keyboard,
    shortcuts: ["?", "shift+?"],
    scope: "outside-fields",
    run: ({ session }) => session.workbench.setState({ picker: { of: "shortcuts" } }),
  },
];

export function openCommandPalette({ workbench }: FlowSession): void {
  workbench.setState({ picker: { of: "commands" } });
}

function selectedSubflowId({ session, flows }: CommandContext): string | undefined {
  const [node, ...others] = selectedNodes(session);
  if (node?.type !== "subflow" || others.length > 0) return undefined;
  return flows.find(({ id }) => id === node.data.flow)?.id;
}
