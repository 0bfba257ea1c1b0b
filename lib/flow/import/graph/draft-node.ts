import type { Json, JsonObject } from "../../../data/json.ts";
import type { FlowNode, Gap, Position } from "../../flow.ts";
import { GAP_PREFIX } from "../../gaps.ts";
import { Fields } from "./fields.ts";
import { unknownTypeMessage } from "./gap-messages.ts";

/** A setting that is `undefined` is left out, at any depth. */
export type Settings = { [name: string]: Json | Settings | Settings[] | undefined };

/** One node of ours. */
export interface Step {
  type: string;
  data?: Settings;
}

export interface DraftEdge {
  source: DraftNode;
  target: DraftNode;
  sourceHandle?: string;
  targetHandle?: string;
  /** The other tool's handles. One that its converter leaves here is a gap. */
  from?: string;
  to?: string;
  written?: JsonObject;
}

/** A node of another tool on its way to being ours. One that gets no `step` stays as a gap. */
export class DraftNode {
  readonly id: string;
  readonly foreignType: string;
  readonly data: Fields;
  readonly options: Omit<FlowNode, "id" | "type" | "data"> = {};
  readonly gaps: Gap[] = [];
  readonly notes: string[] = [];
  readonly #fields: Fields;
  step: Step | undefined;
  /** Says more than that its type is unknown. */
  whyNoStep: Gap | undefined;
  position: Position | undefined;
  incoming: DraftEdge[] = [];
  outgoing: DraftEdge[] = [];

  constructor(id: string, fields = new Fields()) {
    this.id = id;
    this.#fields = fields;
    this.foreignType = fields.text("type") ?? "";
    this.data = fields.group("data");
  }

  /** Gives each of the other tool's handles that is listed our name, or none where it is plain. */
  takeHandles(handles: { plain?: string[]; feeds?: Map<string, string> }): void {
    const { plain = [], feeds } = handles;
    for (const edge of this.outgoing) if (plain.includes(edge.from ?? "")) edge.from = undefined;
    for (const edge of this.incoming) {
      edge.targetHandle = feeds?.get(edge.to ?? "");
      if (edge.targetHandle || plain.includes(edge.to ?? "")) edge.to = undefined;
    }
  }

  toNode(): FlowNode {
    const { id, step, foreignType, options } = this;
    const whole = { message: unknownTypeMessage(foreignType), original: this.#fields.json };
    const gaps = [...(step ? this.#fields.gaps() : [this.whyNoStep ?? whole]), ...this.gaps];
    const { type = GAP_PREFIX + foreignType, data = {} } = step ?? {};
    const importGaps = gaps.length > 0 ? gaps : undefined;
    return JSON.parse(JSON.stringify({ id, type, data, ...options, importGaps }));
  }

  /** The node as its file has it. */
  get written(): JsonObject {
    return this.#fields.json;
  }
}

export function link(edge: DraftEdge): DraftEdge {
  edge.source.outgoing.push(edge);
  edge.target.incoming.push(edge);
  return edge;
}
