import type { Flow } from "../flow/flow.ts";
import type { Finding, Problem } from "../flow/problem.ts";
import type { Plan } from "../runtime/plan/plan.ts";
import type { NodeSet } from "./node-set.ts";

/** One flow file, however broken. */
export interface LoadedFlow {
  id: string;
  file: string;
  /** A hash of the file's content. */
  revision: string;
  /** Missing when the file cannot be read as a flow. */
  flow?: Flow;
  /** Missing when any of `problems` is an error. */
  plan?: Plan;
  problems: Problem[];
  /** Of a flow that was converted from `file`: the line there that a finding is about. */
  lineOf?(finding: Finding): number;
}

/** Where flows and nodes come from. Each method gives the same object until something changes. */
export interface Registry {
  flow(id: string): Promise<LoadedFlow | undefined>;
  /** In the order of their ids. */
  flows(): Promise<readonly LoadedFlow[]>;
  nodes(): Promise<NodeSet>;
}
