import { isRecord, type Json, mapValues, toText } from "../data/json.ts";
import { type FlowError, toFlowError } from "../errors.ts";
import type { ToolMessage } from "../models/exchange.ts";
import type { Attempt } from "../runtime/attempt.ts";
import { walkNested } from "../runtime/nested-frame.ts";
import { GAS_PRICES } from "../security/gas.ts";
import { withoutLiftingAdvice } from "../security/lifting-advice.ts";
import { isTable } from "../tables/table.ts";
import { type Judged, judgeCall } from "./judge-call.ts";
import type { Turn } from "./messages.ts";
import {
  type CallResult,
  type NumberedCall,
  type Transcript,
  toolMessagesOf,
} from "./transcript.ts";
import { type WiredTool, wiredToolsOf } from "./wired-tools.ts";

const CALLS_AT_ONCE = 8;
const MAX_AUDITED_NAME = 100;
const ROWS_TOLD = 100;

/** Makes the calls that a model asks for, each as a frame inside the agent's step. */
export class ToolCaller {
  readonly tools: ReadonlyMap<string, WiredTool>;
  /** Called when a call starts to wait: for a person, a time or a retry. */
  onWait: (() => void) | undefined;
  readonly #attempt: Attempt;
  readonly #transcript: Transcript;
  readonly #maxResultLength: number;
  readonly #judged = new Map<number, Judged>();
  #underWay: Promise<unknown> | undefined;

  constructor(attempt: Attempt, transcript: Transcript, maxResultLength: number) {
    const { planned, run } = attempt.owner;
    this.tools = wiredToolsOf(planned, run.setup.plan.subflows);
    this.#attempt = attempt;
    this.#transcript = transcript;
    this.#maxResultLength = maxResultLength;
  }

  /** Pays for a new turn's calls, records the turn, and makes them. */
  async answer(turn: Turn): Promise<ToolMessage[]> {
    const { toolCalls = [] } = turn.message;
    const first = this.#transcript.calls.length;
    for (const [at, call] of toolCalls.entries()) this.#admit({ ...call, number: first + at });
    this.#underWay = this.#transcript.addTurn(turn).then(() => this.#makeCalls());
    await this.#underWay;
    return toolMessagesOf(this.#transcript.calls.slice(first));
  }

  /** Resolves when every recorded call has its result, or the first `most` of them. */
  catchUp(most?: number): Promise<unknown> {
    this.#underWay ??= this.#makeCalls(most);
    return this.#underWay;
  }

  /** So that a run shows which of the tools' nodes the model had no use for. */
  noteUncalled(): void {
    const { frame, planned } = this.#attempt.owner;
    const judged = this.#transcript.calls.map((call) => this.#judge(call));
    const called = new Set(judged.flatMap((each) => ("tool" in each ? [...each.tool.nodes] : [])));
    for (const node of planned.body?.nodes ?? []) if (!called.has(node)) frame.noteSkipped(node);
  }

  #judge(call: NumberedCall): Judged {
    const judged = this.#judged.get(call.number) ?? judgeCall(call, this.tools);
    this.#judged.set(call.number, judged);
    return judged;
  }

  #admit(call: NumberedCall): void {
    const attempt = this.#attempt;
    const judged = this.#judge(call);
    const fault = "fault" in judged ? judged.fault : undefined;
    const allowed = fault?.code !== "PERMISSION_DENIED";
    const gas = allowed ? GAS_PRICES.toolCall : 0;
    attempt.charge(gas);
    const target = attempt.masker.text(call.name).slice(0, MAX_AUDITED_NAME);
    attempt.audit({ act: "tool", target, allowed, gas, outcome: fault?.message ?? "Called." });
  }

  async #makeCalls(most?: number): Promise<void> {
    const due = this.#transcript.calls.slice(0, most).filter(({ result }) => !result);
    if (due.length === 0) return;
    const work = async () => {
      for (let call = due.shift(); call; call = due.shift()) {
        await this.#transcript.addResult(call.number, await this.#resultOf(call));
      }
    };
    await this.#attempt.whileIdle(() => Promise.all(Array.from({ length: CALLS_AT_ONCE }, work)));
  }

  async #resultOf(call: NumberedCall): Promise<CallResult> {
    const judged = this.#judge(call);
    if ("fault" in judged) return { text: this.#forModel(wordsFor(judged.fault)), isError: true };
    try {
      return { text: this.#forModel(await this.#run(call.number, judged.tool, judged.input)) };
    } catch (thrown) {
      // Running out of gas has failed the whole run by now, so it never reaches the model.
      this.#attempt.signal.throwIfAborted();
      return { text: this.#forModel(wordsFor(toFlowError(thrown))), isError: true };
    }
  }

  async #run(number: number, { offer, nodes, region }: WiredTool, input: Json): Promise<Json> {
    const outer = this.#attempt.owner.frame;
    const { call, pass: around, onPark } = outer.setup;
    const frame = await walkNested(this.#attempt, { call: number, tool: offer.name }, () => ({
      call,
      region,
      called: nodes,
      pass: { outer, index: around?.index, item: around?.item, value: input },
      onPark: () => {
        this.onWait?.();
        onPark?.();
      },
    }));
    return this.#withRows(
      frame.outputOf([...nodes].filter(({ children }) => children.length === 0)),
    );
  }

  /** A model can do nothing with a table's handle. */
  async #withRows(output: Json): Promise<Json> {
    const { run } = this.#attempt.owner;
    const record = isTable(output) ? run.tables.get(output.$table) : undefined;
    if (record?.kind !== "kept") return output;
    const { keptRows } = await import("../tables/run/kept-rows.ts");
    return {
      rowCount: record.rowCount,
      rows: await keptRows(run.host, run.setup.runId, record, ROWS_TOLD),
    };
  }

  /** Masked before it is cut, or a cut could leave half a secret that is no longer known as one. */
  #forModel(value: Json): string {
    const text = toText(withoutAdvice(this.#attempt.masker.json(value)));
    if (text.length <= this.#maxResultLength) return text;
    const kept = text.slice(0, this.#maxResultLength).toWellFormed();
    return `${kept}\n[Cut: these are the first ${kept.length} of ${text.length} characters.]`;
  }
}

/** The model is not told who decided. */
function wordsFor({ code, message }: FlowError): string {
  if (code === "REJECTED") return "Error REJECTED: A person rejected this call. Do not repeat it.";
  return `Error ${code}: ${message}`;
}

/** Nor how a safeguard could be lifted, which a result may say too if its tool caught the denial. */
function withoutAdvice(value: Json): Json {
  if (typeof value === "string") return withoutLiftingAdvice(value);
  if (Array.isArray(value)) return value.map(withoutAdvice);
  return isRecord(value) ? mapValues(value, withoutAdvice) : value;
}
