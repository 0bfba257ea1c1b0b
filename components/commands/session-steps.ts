// The small steps that commands are made of.
import type { Flow, FlowNode, StickyNote } from "../../lib/flow/flow.ts";
import { canvasIdOfNote } from "../canvas/canvas-ids.ts";
import { notesOf } from "../edits/notes.ts";
import type { FlowSession } from "../state/flow-session.ts";

export function flowOf({ draft }: FlowSession): Flow {
  return draft.getState().history.present;
}

/** An undo can take a node away and leave its id in the selection. */
export function selectedNodes(session: FlowSession): FlowNode[] {
  const { nodeIds } = session.workbench.getState();
  return flowOf(session).nodes.filter(({ id }) => nodeIds.has(id));
}

export function selectedIds(session: FlowSession): string[] {
  return selectedNodes(session).map(({ id }) => id);
}

export function selectedNotes(session: FlowSession): StickyNote[] {
  const { noteIds } = session.workbench.getState();
  return notesOf(flowOf(session)).filter(({ id }) => noteIds.has(id));
}

export function notify({ workbench }: FlowSession, message: string): void {
  workbench.setState({ notice: { message } });
}

export function goToNode(session: FlowSession, nodeId: string): void {
  session.reveal(nodeId);
  session.workbench.setState({ nodeToFocus: nodeId });
}

/** Selects nodes and notes that were just added, and brings the first into view. */
export function welcome(
  session: FlowSession,
  nodes: readonly FlowNode[],
  notes: readonly StickyNote[] = [],
): void {
  const ids = nodes.map(({ id }) => id);
  const noteIds = notes.map(({ id }) => id);
  const [first] = [...ids, ...noteIds.map(canvasIdOfNote)];
  if (first !== undefined) goToNode(session, first);
  session.clearLeftovers(ids);
  session.workbench.setState({
    nodeIds: new Set(ids),
    noteIds: new Set(noteIds),
    notice: undefined,
  });
}
