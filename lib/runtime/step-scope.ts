import { type Json, type JsonObject, toText } from "../data/json.ts";
import { isToolsPort } from "../node/ports.ts";
import { isTable } from "../tables/table.ts";
import type { Frame } from "./frame.ts";
import type { PlannedNode } from "./plan/plan.ts";
import type { Scope } from "./templates/scope.ts";

export interface NodeScope extends Scope {
  readonly takenInputs: Json[];
  /** The settings that come by edges, where there are any. */
  readonly fedSettings: JsonObject | undefined;
}

/** The run's data as one node sees it, once its parents have settled. */
export class StepScope implements NodeScope {
  readonly input: Json;
  readonly inputs: Json[] = [];
  readonly takenInputs: Json[] = [];
  readonly item: Json | undefined;
  readonly index: number | undefined;
  readonly fedSettings: JsonObject | undefined;
  readonly #frame: Frame;
  readonly #planned: PlannedNode;
  readonly #lastPass: Frame | undefined;

  /** `nextPass` is for a `while`, which sees the coming pass's index and the last pass's nodes. */
  constructor(frame: Frame, planned: PlannedNode, nextPass?: { index: number; last?: Frame }) {
    const { call, pass } = frame.setup;
    this.#frame = frame;
    this.#planned = planned;
    this.#lastPass = nextPass?.last;
    this.item = pass?.item;
    this.index = (nextPass ?? pass)?.index;
    let data: Json | undefined;
    for (const edge of planned.incoming) {
      const output = frame.outputBy(edge);
      this.inputs.push(output ?? null);
      if (output === undefined) continue;
      this.takenInputs.push(output);
      if (edge.setting) this.fedSettings = { [edge.setting]: output, ...this.fedSettings };
      else data ??= output;
    }
    const first = planned.incoming.length === 0 ? call.payload : (this.takenInputs[0] ?? null);
    // An edge that feeds a setting must not take the table's place by having been drawn first.
    const { table, perRow } = planned.definition;
    this.input = table || (perRow && isTable(data)) ? (data ?? first) : first;
  }

  get trigger(): Json {
    return this.#frame.setup.call.payload;
  }

  get vars(): JsonObject {
    return this.#frame.setup.call.vars;
  }

  outputOf(nodeId: string): Json | undefined {
    const planned = this.#frame.setup.call.plan.byId.get(nodeId);
    const outcome = planned && (this.#lastPass ?? this.#frame).outcomeOf(planned);
    return typeof outcome === "object" ? outcome.output : undefined;
  }

  nodeIds(): Iterable<string> {
    return this.#frame.setup.call.plan.byId.keys();
  }

  parentText(position: number): string | undefined {
    const edge = this.#planned.incoming[position];
    if (!edge) return undefined;
    const output = this.#frame.outputBy(edge);
    if (output === undefined) return "";
    const { definition, node } = edge.parent;
    const isOwnOutput =
      !node.bypass && definition.outputs.includes(edge.port) && !isToolsPort(node, edge.port);
    const isRows = definition.perRow !== undefined && isTable(output);
    return isOwnOutput && !isRows && definition.asText ? definition.asText(output) : toText(output);
  }
}
