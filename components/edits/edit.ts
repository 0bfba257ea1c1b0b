import type { Flow, FlowEdge, FlowNode, Position, StickyNote } from "../../lib/flow/flow.ts";
import type { NodeTypeInfo } from "../../lib/node/node-type.ts";

export type NodeTypes = ReadonlyMap<string, NodeTypeInfo>;

/** A key that is `undefined` is removed. */
export type NodeChanges = Partial<Omit<FlowNode, "id" | "type" | "unknownKeys">>;

export type NoteChanges = Partial<Omit<StickyNote, "id">>;

/** Some notes, and some nodes with their positions and the edges between them. */
export type Fragment = Pick<Flow, "nodes" | "edges" | "layout" | "stickyNotes">;

/** One change to a flow, as data. `applyEdit` carries it out. */
export type Edit =
  | {
      type: "describe-flow";
      changes: Pick<Flow, "name" | "description" | "concurrency" | "contract" | "importGaps">;
    }
  | { type: "add-node"; node: FlowNode; position: Position }
  | { type: "add-fragment"; fragment: Fragment }
  | { type: "update-node"; nodeId: string; changes: NodeChanges }
  | { type: "rename-node"; nodeId: string; to: string }
  | { type: "update-note"; noteId: string; changes: NoteChanges }
  | { type: "remove-notes"; noteIds: readonly string[] }
  | { type: "move-nodes"; positions: Record<string, Position> }
  | { type: "connect"; edge: FlowEdge }
  | { type: "replace-edge"; edgeKey: string; edge: FlowEdge }
  | { type: "remove"; nodeIds: readonly string[]; edgeKeys: readonly string[] }
  | { type: "replace-flow"; flow: Flow }
  | { type: "batch"; edits: readonly Edit[] };
