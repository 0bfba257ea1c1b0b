import { useMemo } from "react";
import type { Node } from "reactflow";
import type { StickyNote } from "../../lib/flow/flow.ts";
import { notesOf } from "../edits/notes.ts";
import { useFlow, useWorkbench } from "../state/hooks.ts";
import { canvasIdOfNote } from "./canvas-ids.ts";
import type { CanvasNodeData } from "./canvas-node.tsx";
import { titleOf } from "./node-card.tsx";
import { useCards } from "./use-cards.ts";

/** React Flow lifts what is selected by 1,000, and a note must stay behind the wires even then. */
const NOTE_LEVEL = -1002;

/** The flow's nodes and notes as React Flow takes them. */
export function useCanvasNodes(): Node[] {
  const cards = useCards();
  const layout = useFlow((flow) => flow.layout);
  const notes = useFlow(notesOf);
  const nodeIds = useWorkbench((state) => state.nodeIds);
  const noteIds = useWorkbench((state) => state.noteIds);
  // React Flow measures each node, and hides one that is handed back without its size.
  const sizes = useWorkbench((state) => state.sizes);

  return useMemo(
    () => [
      ...cards.map((data): Node<CanvasNodeData> => {
        const { node, nodeType, setupStep, change } = data;
        const [x, y] = layout[node.id] ?? [0, 0];
        const name = `${titleOf(node, nodeType)} (${node.id})${change ? `, ${change}` : ""}`;
        return {
          id: node.id,
          type: "card",
          data,
          position: { x, y },
          selected: nodeIds.has(node.id),
          ariaLabel: setupStep ? `${name}. ${setupStep}` : name,
          ...sizes.get(node.id),
        };
      }),
      ...notes.map((note) => noteAsNode(note, noteIds.has(note.id))),
    ],
    [cards, layout, notes, nodeIds, noteIds, sizes],
  );
}

function noteAsNode(note: StickyNote, selected: boolean): Node<StickyNote> {
  const [x, y] = note.position;
  const [width, height] = note.size;
  return {
    id: canvasIdOfNote(note.id),
    type: "note",
    data: note,
    position: { x, y },
    width,
    height,
    selected,
    zIndex: NOTE_LEVEL,
    ariaLabel: `Note: ${note.text || "empty"}`,
  };
}
