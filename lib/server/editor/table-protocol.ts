// What the editor asks the server about tables. Types only.
import type { JsonObject } from "../../data/json.ts";
import type { Problem } from "../../flow/problem.ts";
import type { Column } from "../../tables/table.ts";

/** `GET _/flows/:id/tables`: what is known of a flow's tables before it runs. */
export interface FlowTables {
  problems: Problem[];
  /** The columns that each node gives, where they are known. */
  outputs: { nodeId: string; columns: Column[] }[];
  /** For each node that has rows to show, a text that changes whenever the draft's rows may. */
  stamps: { nodeId: string; stamp: string }[];
}

export interface FirstRows {
  outcome: "rows";
  columns: Column[];
  rows: JsonObject[];
  /** Of the whole table. Missing where it has more rows, and they have not been counted. */
  rowCount?: number;
  /** The run that they are from, where the draft alone could not give them. */
  run?: { runId: string; startedAt: string };
}

/**
 * `GET _/flows/:id/rows?node&port` and `GET _/runs/:id/rows?table`. The rows of one that is
 * `unavailable` cannot be had here, though nothing is wrong with the flow.
 */
export type TablePreview = FirstRows | { outcome: "unavailable" | "failed"; message: string };
