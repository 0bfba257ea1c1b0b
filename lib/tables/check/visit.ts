import type { Finding } from "../../flow/problem.ts";
import type { PlannedNode } from "../../runtime/plan/plan.ts";
import type { PermittedFile } from "../table-job.ts";
import type { Probe } from "./probe.ts";
import type { Shape } from "./shape.ts";

/** One node, as the walk over a flow comes to it. */
export interface Visit {
  planned: PlannedNode;
  /** What comes by each edge that carries data, with the port that it ends at. */
  arrivals: { port: string; shape: Shape }[];
  input: Shape;
  /** Validation has found fault with it, which is not to be said twice. */
  hasErrors: boolean;
  /** The `obstacle` of a node that is at fault. */
  mendFirst: string;
  probe: Probe;
  shapeOf(nodeId: string): Shape;
  /** A file that can be looked at now, or else the shape of a table that would come from it. */
  findFile(name: string): Promise<PermittedFile | Shape>;
  report(finding: Finding): void;
}
