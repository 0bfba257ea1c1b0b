import type { LucideIcon } from "lucide-react";
import { useMemo } from "react";
import type { FlowSummary } from "../../lib/server/editor-protocol.ts";
import type { NodeTypes } from "../edits/edit.ts";
import { pushFlowAddress } from "../shell/address.ts";
import { useGoToScreen } from "../shell/use-go-to-screen.ts";
import { type Access, isDevelopment, useAccess } from "../state/access.ts";
import type { FlowSession } from "../state/flow-session.ts";
import {
  useCanRun,
  useIsReadOnly,
  useProject,
  useProjectFlows,
  useSession,
} from "../state/hooks.ts";
import type { Scope, Shortcut } from "./shortcut.ts";

/** Something that the user can do, from the command palette or by its keys. */
export interface Command {
  title: string;
  icon: LucideIcon;
  /** The first is the one that is shown. */
  shortcuts: readonly Shortcut[];
  /** Where its keys work. With none, the browser turns them into a clipboard event. */
  scope?: Scope;
  /** It changes the flow, and so is not offered where that is read-only. */
  edits?: boolean;
  /** It needs the project's files, its git history or the assistant. */
  needsDevelopment?: boolean;
  isAvailable?(context: CommandContext): boolean;
  run(context: CommandContext): unknown;
}

export interface CommandContext {
  session: FlowSession;
  nodeTypes: NodeTypes;
  flows: readonly FlowSummary[];
  access: Access;
  isReadOnly: boolean;
  canRunFlow: boolean;
  openFlow(flowId: string): void;
  openScreen(screenId: string): void;
}

/** Whether it exists where the editor is served. */
export function isOffered({ edits, needsDevelopment }: Command, access: Access): boolean {
  return isDevelopment(access) || !(edits || needsDevelopment);
}

export function canRun(command: Command, context: CommandContext): boolean {
  const { edits, isAvailable } = command;
  if (!isOffered(command, context.access) || (edits && context.isReadOnly)) return false;
  return isAvailable?.(context) ?? true;
}

export function useCommandContext(): CommandContext {
  const session = useSession();
  const nodeTypes = useProject((project) => project.nodeTypes);
  const flows = useProjectFlows();
  const open = useProject((project) => project.open);
  const openScreen = useGoToScreen();
  const access = useAccess();
  const isReadOnly = useIsReadOnly();
  const canRunFlow = useCanRun();
  return useMemo(() => {
    function openFlow(flowId: string) {
      pushFlowAddress(flowId);
      open(flowId);
    }
    return { session, nodeTypes, flows, access, isReadOnly, canRunFlow, openFlow, openScreen };
  }, [session, nodeTypes, flows, access, isReadOnly, canRunFlow, open, openScreen]);
}
