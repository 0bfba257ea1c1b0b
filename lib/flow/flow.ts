import type { Json, JsonObject } from "../data/json.ts";

export const FLOW_VERSION = 1;

/** A flow as it is held in memory: `$lines` joined, positions in `layout`. */
export interface Flow {
  id: string;
  name?: string;
  description?: string;
  $schema?: string;
  /** How many of its runs may be running at once. The rest are queued. */
  concurrency?: number;
  contract?: StatedContract;
  nodes: FlowNode[];
  edges: FlowEdge[];
  layout: Record<string, Position>;
  stickyNotes?: StickyNote[];
  importGaps?: Gap[];
  /** Keys that this release does not know. They are written back as they were. */
  unknownKeys?: JsonObject;
}

export type Position = [x: number, y: number];

export const NOTE_COLORS = ["yellow", "green", "blue", "red", "gray"] as const;

export type NoteColor = (typeof NOTE_COLORS)[number];

/** Text on the canvas, for people. It never affects a run. */
export interface StickyNote {
  id: string;
  text: string;
  color: NoteColor;
  position: Position;
  size: [width: number, height: number];
}

/** What an import could not carry over. A flow with one does not run. */
export interface Gap {
  message: string;
  /** As the other tool's file had it. */
  original?: Json;
}

export interface FlowNode {
  id: string;
  type: string;
  data: JsonObject;
  label?: string;
  timeoutMs?: number;
  retry?: { attempts: number; delayMs?: number };
  onError?: "fail" | "route";
  needsUserApproval?: boolean;
  bypass?: boolean;
  active?: boolean;
  importGaps?: Gap[];
  unknownKeys?: JsonObject;
}

/** The order of the edges into one node is the order of its `inputs`. */
export interface FlowEdge {
  source: string;
  sourceHandle?: string;
  target: string;
  targetHandle?: string;
  unknownKeys?: JsonObject;
}

export type ShellLevel = "sandboxed" | "network" | "host";

/** The `contract` of a flow file. A key that is left out is inferred. */
export interface StatedContract {
  gas?: number;
  http?: string[];
  connect?: string[];
  secrets?: string[];
  read?: string[];
  write?: string[];
  shell?: ShellLevel;
  nix?: string[];
}
