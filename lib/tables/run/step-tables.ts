import { FlowError } from "../../errors.ts";
import type { Attempt } from "../../runtime/attempt.ts";

export class StepTables {
  readonly attempt: Attempt;
  constructor(attempt: Attempt) {
    this.attempt = attempt;
  }
  open = unbuilt;
  derive = unbuilt;
  build = unbuilt;
  rows = unbuilt;
  keep = unbuilt;
  write = unbuilt;
  batches: (...given: unknown[]) => AsyncIterable<never> = unbuilt;
}

function unbuilt(..._: unknown[]): never {
  throw new FlowError("NODE_FAILED", "Tables are not built yet.");
}
