import type { Json, JsonObject } from "../../../lib/data/json.ts";
import type { Scope } from "../../../lib/runtime/templates/scope.ts";
import type { Column } from "../../../lib/tables/table.ts";
import { NO_SAMPLE, type Sample } from "./sample.ts";

/** What comes to a node by one edge. */
export interface Arrival extends Sample {
  isTaken: boolean;
  /** The port that it comes in by. */
  port?: string;
  /** Of the table that the draft would give, where that is known. */
  columns?: readonly Column[];
  /** The parent's type, where it is that which says what `${1}` stands for. */
  textType?: string;
}

/** Samples of all that one node's templates and code can read. */
export interface NodeScope {
  input: Sample;
  inputs: readonly Arrival[];
  trigger: Sample;
  item?: Sample;
  index?: Sample;
  /** The ancestors that are in sight, the first to run first. */
  nodes: ReadonlyMap<string, Sample>;
  vars: ReadonlyMap<string, Sample>;
  /** Those of `nodes` that gave nothing in the run in which this node ran. */
  skipped: ReadonlySet<string>;
  /** Of the table that the node itself would give. */
  ownColumns?: readonly Column[];
  /** It could run once a row, and does not, so it cannot name a column. */
  hasNoColumns?: boolean;
}

/** The scope as one object, by the names that templates use. Values are shared, never copied. */
export function valuesOf(scope: NodeScope): JsonObject {
  const { input, inputs, trigger, nodes, vars, item, index } = scope;
  return {
    input: input.value,
    ...(item && { item: item.value }),
    ...(index && { index: index.value }),
    nodes: objectOf(nodes),
    trigger: trigger.value,
    vars: objectOf(vars),
    inputs: inputs.map(({ value }) => value),
  };
}

/** A scope as the engine's templates read it. It notes whether anything that they read was a guess. */
export class SampleReader implements Scope {
  hasReadGuess = false;
  readonly #scope: NodeScope;
  readonly #parentTexts: readonly string[];

  constructor(scope: NodeScope, parentTexts: readonly string[] = []) {
    this.#scope = scope;
    this.#parentTexts = parentTexts;
  }

  get input(): Json {
    return this.#read(this.#scope.input);
  }

  get inputs(): Json[] {
    return this.#scope.inputs.map((each) => (each.isTaken ? this.#read(each) : null));
  }

  get trigger(): Json {
    return this.#read(this.#scope.trigger);
  }

  get vars(): JsonObject {
    return Object.fromEntries([...this.#scope.vars].map(([key, each]) => [key, this.#read(each)]));
  }

  get item(): Json | undefined {
    return this.#scope.item && this.#read(this.#scope.item);
  }

  get index(): number | undefined {
    return this.#scope.index && Number(this.#read(this.#scope.index));
  }

  outputOf(nodeId: string): Json | undefined {
    if (this.#scope.skipped.has(nodeId)) return undefined;
    return this.#read(this.#scope.nodes.get(nodeId) ?? NO_SAMPLE);
  }

  nodeIds(): Iterable<string> {
    return this.#scope.nodes.keys();
  }

  parentText(position: number): string | undefined {
    const arrival = this.#scope.inputs[position];
    if (!arrival?.isTaken) return arrival && "";
    this.#read(arrival);
    return this.#parentTexts[position];
  }

  #read({ value, isGuess }: Sample): Json {
    this.hasReadGuess ||= isGuess;
    return value;
  }
}

function objectOf(samples: ReadonlyMap<string, Sample>): JsonObject {
  return Object.fromEntries([...samples].map(([key, { value }]) => [key, value]));
}
