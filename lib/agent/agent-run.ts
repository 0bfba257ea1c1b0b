import type { JsonObject } from "../data/json.ts";
import { toFlowError } from "../errors.ts";
import { requireSchema } from "../models/check-question.ts";
import { connect, modelOf } from "../models/connect.ts";
import { estimatePrompt, estimateTokens } from "../models/estimate-tokens.ts";
import type { Message } from "../models/exchange.ts";
import { readStructured } from "../models/read-answer.ts";
import { spendingOf } from "../models/spending-of.ts";
import type { NodeContext } from "../node/node-context.ts";
import { spendQuietly } from "../node/spending.ts";
import type { Attempt } from "../runtime/attempt.ts";
import { awaitEngine } from "../runtime/await-engine.ts";
import type { AgentOrder, AgentResult } from "./agent-order.ts";
import { LoopRelay } from "./loop-relay.ts";
import type { AgentJob, Turn } from "./messages.ts";
import { resultOf } from "./result-of.ts";
import { ToolCaller } from "./tool-caller.ts";
import { Transcript } from "./transcript.ts";

/** An engine that dies this often under one turn is not tried again. */
const MAX_CRASHES_IN_PLACE = 3;

/** `ctx.agent`. It takes up whatever the journal has of this step, and carries it on in the engine. */
export class AgentRun {
  readonly #attempt: Attempt;
  readonly #ctx: NodeContext;
  readonly #order: AgentOrder;
  readonly #schema: JsonObject | undefined;
  readonly #transcript: Transcript;
  readonly #caller: ToolCaller;

  constructor(attempt: Attempt, ctx: NodeContext, order: AgentOrder) {
    this.#attempt = attempt;
    this.#ctx = ctx;
    this.#order = order;
    this.#schema = requireSchema(order.schema);
    this.#transcript = new Transcript(attempt);
    this.#caller = new ToolCaller(attempt, this.#transcript, order.maxResultLength);
  }

  async run(): Promise<AgentResult> {
    const { run, step } = this.#attempt.owner;
    const { model, prompt, memory } = this.#order;
    const transcript = this.#transcript;
    this.#attempt.pinValues();

    // A trial of a tool's node makes the recorded call again, and asks the model nothing.
    const callsOfTrial = run.setup.trial?.mostPassesOf(step);
    if (callsOfTrial !== undefined) {
      await this.#caller.catchUp(callsOfTrial);
      return resultOf(transcript, modelOf(model));
    }

    if (!transcript.isOpen) transcript.open(await this.#opening());
    if (!transcript.answer) await transcript.addAnswer(await this.#converse());
    const result = resultOf(transcript, modelOf(model));
    const json = this.#schema && readStructured(result.response, this.#schema);
    if (memory) {
      await this.#ctx.memory.append(memory.sessionId, { message: prompt, reply: result.response });
    }
    this.#caller.noteUncalled();
    return json === undefined ? result : { ...result, json };
  }

  async #opening(): Promise<Message[]> {
    const { prompt, memory } = this.#order;
    const earlier = memory ? await this.#ctx.memory.read(memory.sessionId, memory.limit) : [];
    const remembered = earlier.map(({ role, content }) => ({ role, text: content }));
    return [...remembered, { role: "user", text: prompt }];
  }

  /** A job is given up while a call waits, and lost if the engine dies. A new one goes on from there. */
  async #converse(): Promise<Turn> {
    const crashedAt: number[] = [];
    for (;;) {
      await this.#caller.catchUp();
      const job = new AbortController();
      this.#caller.onWait = () => job.abort();
      try {
        return await this.#runJob(AbortSignal.any([this.#attempt.signal, job.signal]));
      } catch (thrown) {
        if (this.#attempt.isOver || toFlowError(thrown).code !== "INTERRUPTED") throw thrown;
        const place = this.#transcript.turns.length;
        if (!job.signal.aborted) crashedAt.push(place);
        if (crashedAt.filter((each) => each === place).length >= MAX_CRASHES_IN_PLACE) throw thrown;
      } finally {
        job.abort();
      }
    }
  }

  async #runJob(signal: AbortSignal): Promise<Turn> {
    const runJob = await awaitEngine(this.#attempt);
    const work = { kind: "agent", job: this.#nextJob() } as const;
    const callTools = (turn: Turn) => this.#caller.answer(turn);
    const onAbandoned = (said: string) => this.#payForAbandoned(said);
    const relay = new LoopRelay({ ctx: this.#ctx, signal, callTools, onAbandoned });
    try {
      return (await runJob(work, { signal, onNews: relay.onNews })) as Turn;
    } catch (thrown) {
      const failure = toFlowError(thrown);
      // The next job asks for that turn again.
      if (failure.code === "INTERRUPTED" && relay.hasLooseText) this.#attempt.liveStream?.restart();
      throw relay.restore(failure);
    }
  }

  #payForAbandoned(said: string): void {
    const choice = this.#order.model;
    const model = modelOf(choice);
    const inputTokens = estimatePrompt({ ...this.#question(), model });
    const usage = { inputTokens, outputTokens: estimateTokens(said) };
    spendQuietly(this.#ctx, spendingOf(choice, { model, usage }));
  }

  #nextJob(): AgentJob {
    const { model, maxSteps } = this.#order;
    const { key } = connect(this.#ctx, model);
    const stepsTaken = this.#transcript.turns.length;
    return { model, key, question: this.#question(), stepsTaken, maxSteps };
  }

  #question(): AgentJob["question"] {
    const { system } = this.#order;
    const { messages } = this.#transcript;
    const tools = [...this.#caller.tools.values()].map(({ offer }) => offer);
    return { system, messages, schema: this.#schema, ...(tools.length > 0 && { tools }) };
  }
}
