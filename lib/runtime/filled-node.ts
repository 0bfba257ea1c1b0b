import type { Json, JsonObject } from "../data/json.ts";
import { callNode } from "../node/call-node.ts";
import type { TextPart } from "../node/node-context.ts";
import { isTable, type Table } from "../tables/table.ts";
import type { Attempt } from "./attempt.ts";
import { Context } from "./context.ts";
import { isToolCall } from "./events.ts";
import { type Proposal, pin } from "./replay.ts";
import { partsOf } from "./templates/compile-settings.ts";
import type { HoleValues } from "./templates/evaluate-holes.ts";

/** A node whose templates have their values, ready to be called or put up for approval. */
export class FilledNode {
  readonly values: HoleValues;
  readonly #attempt: Attempt;
  readonly #edits: JsonObject | undefined;

  constructor(attempt: Attempt, values: HoleValues, edits: JsonObject | undefined) {
    this.#attempt = attempt;
    this.values = values;
    this.#edits = edits;
  }

  get isApproved(): boolean {
    return this.#edits !== undefined;
  }

  get keepsTable(): boolean {
    return this.#settings().keepTable === true;
  }

  replaceTable({ $table }: Table, next: Table): void {
    for (const [at, value] of this.values.entries()) {
      if (isTable(value) && value.$table === $table) this.values[at] = next;
    }
  }

  call(): Json | Promise<Json> {
    const attempt = this.#attempt;
    const { definition, node } = attempt.planned;
    const { package: own, load, sideEffects } = definition;
    if (node.bypass) return new Context(attempt).loop({ passes: [attempt.scope.input] });
    if (own) {
      return import("./run-package.ts").then(({ runPackage }) =>
        runPackage(attempt, own, this.#settings()),
      );
    }
    // The project's own code can act without `ctx`, where the gate would not see it.
    return load && sideEffects
      ? attempt.commitIntent().then(() => this.#execute())
      : this.#execute();
  }

  async proposal(): Promise<Proposal> {
    const { definition } = this.#attempt.planned;
    const loaded = (await definition.load?.()) ?? definition;
    const settings = this.#settings();
    const shown = await loaded.forApproval?.(
      settings,
      (setting) => this.parts(setting),
      (value) => this.#attempt.masker.json(value),
    );
    const proposal = { settings: { ...settings, ...shown }, values: pin(this.values) };
    // The settings of a subflow or of code do not show what a model has asked of them.
    const { step, scope } = this.#attempt.owner;
    return step.scope?.some(isToolCall) ? { ...proposal, input: scope.input } : proposal;
  }

  /** An approver writes text as its author would. What comes by an edge is a value. */
  parts(setting: string): TextPart[] | undefined {
    const { node, settings } = this.#attempt.planned;
    const [edit, fed] = [this.#edits?.[setting], this.#attempt.scope.fedSettings?.[setting]];
    if (edit === undefined && fed !== undefined) return [{ value: fed }];
    // An edit replaces a setting whole, with the templates that lay deep within it.
    const [name = setting] = setting.split(/[.[]/, 1);
    const placed = this.#edits?.[name] === undefined ? settings.templateOf(setting) : undefined;
    if (placed) return partsOf(placed, this.values);
    const written = edit ?? node.data[setting];
    return typeof written === "string" ? [written] : undefined;
  }

  #execute(): Json | Promise<Json> {
    const attempt = this.#attempt;
    const { definition, settings, fixedSettings } = attempt.planned;
    const output = callNode(definition, {
      settings: () => this.#settings(),
      checkedSettings: this.#edits || definition.load ? undefined : fixedSettings,
      originOf: (path) => settings.sourceOf(path),
      input: attempt.scope.input,
      ctx: new Context(attempt),
    });
    const mayGiveTable = output instanceof Promise && (definition.table || definition.load);
    return mayGiveTable ? output.then((value) => this.#endChains(value)) : output;
  }

  async #endChains(output: Json): Promise<Json> {
    if (!this.#attempt.owner.run.hasTables) return output;
    const { endChains } = await import("../tables/run/end-chains.ts");
    return endChains(this.#attempt, output);
  }

  #settings(): JsonObject {
    const filled = this.#attempt.planned.settings.fill(this.values);
    const { fedSettings } = this.#attempt.scope;
    return fedSettings || this.#edits ? { ...filled, ...fedSettings, ...this.#edits } : filled;
  }
}
