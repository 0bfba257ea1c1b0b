import type { ActiveRun } from "./active-run.ts";
import { nameOf } from "./events.ts";
import type { Frame } from "./frame.ts";

export interface NodeAtWork {
  name: string;
  /** How far it says that it has come, masked. It may be empty. */
  progress: string;
}

/** The nodes with a step in progress, each once, and a loop or a subflow before those in it. */
export function nodesAtWork(run: ActiveRun): NodeAtWork[] {
  const found = new Map<string, string>();
  const visit = (frame: Frame) => {
    for (const { step, attempt } of frame.steps) {
      const name = nameOf(step);
      if (!found.has(name)) found.set(name, run.masker.text(attempt?.progress ?? ""));
      attempt?.frames?.forEach(visit);
    }
  };
  if (run.root) visit(run.root);
  return Array.from(found, ([name, progress]) => ({ name, progress }));
}
