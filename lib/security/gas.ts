import { FlowError } from "../errors.ts";

export const DEFAULT_GAS = 100_000;

export const GAS_PRICES = {
  node: 1,
  httpRequest: 15,
  connection: 15,
  /** A shell command, or a node with its own dependencies. */
  process: 25,
  globalRead: 2,
  globalWrite: 5,
  vectorRead: 2,
  vectorWrite: 5,
  vectorChunk: 1,
  readKilobyte: 1,
  writeKilobyte: 2,
  toolCall: 10,
  hundredTokens: 1,
} as const;

/** Of tables: the rows of a query's sources, and the rows that it gives or writes. */
export const ROWS_A_GAS = { read: 5000, made: 2500 } as const;

export function startedKilobytes(bytes: number): number {
  return Math.ceil(bytes / 1024);
}

export class GasMeter {
  /** The flow whose contract sets the limit. */
  readonly #flowId: string;
  readonly limit: number;
  used: number;
  /** A subflow with a budget of its own still draws on its parent's. */
  readonly #parent: GasMeter | undefined;
  #reserved = 0;
  readonly #awaitingRelease: (() => void)[];

  constructor(flowId: string, limit: number, used: number, parent?: GasMeter) {
    this.#flowId = flowId;
    this.limit = limit;
    this.used = used;
    this.#parent = parent;
    this.#awaitingRelease = parent ? parent.#awaitingRelease : [];
  }

  get left(): number {
    const own = this.limit - this.used;
    return this.#parent ? Math.min(own, this.#parent.left) : own;
  }

  /** What is left, less what has been promised to work that is under way. */
  get unreserved(): number {
    const own = this.limit - this.used - this.#reserved;
    return this.#parent ? Math.min(own, this.#parent.unreserved) : own;
  }

  /** Promises gas until the returned function is first called. Charges are not held up by it. */
  reserve(amount: number): () => void {
    const releaseParent = this.#parent?.reserve(amount);
    let held = amount;
    this.#reserved += held;
    return () => {
      this.#reserved -= held;
      held = 0;
      releaseParent?.();
      for (const wake of this.#awaitingRelease.splice(0)) wake();
    };
  }

  nextRelease(): Promise<void> {
    return new Promise((resolve) => this.#awaitingRelease.push(resolve));
  }

  /** Pays in full or not at all. */
  tryCharge(amount: number): boolean {
    if (amount > this.left) return false;
    this.used += amount;
    this.#parent?.tryCharge(amount);
    return true;
  }

  outOfGas(amount: number): FlowError {
    if (this.#parent && amount > this.#parent.left) return this.#parent.outOfGas(amount);
    const payer = this.#parent ? "subflow" : "run";
    const advice = `Raise "gas" in the flow's "contract" if that is meant.`;
    // How much the rest of the run would take is not known.
    const gas = Math.max(this.limit * 2, this.used + amount);
    return new FlowError(
      "OUT_OF_GAS",
      `The ${payer} needs more than its ${this.limit} gas. ${advice}`,
      { fix: { grant: { key: "gas", gas }, flowIds: [this.#flowId] } },
    );
  }
}
