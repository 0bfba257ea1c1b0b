import type { Json, JsonObject } from "../data/json.ts";
import { parseJson } from "../data/parse-json.ts";
import {
  type FromPackage,
  fromPackage,
  type PackageAnswer,
  type PackageCall,
} from "../engine-process/package-runner/messages.ts";
import type { JobHooks, NodePackage } from "../engine-process/protocol.ts";
import { FlowError, toFlowError } from "../errors.ts";
import { spendQuietly } from "../node/spending.ts";
import { fetchForScript } from "../sandbox/script-fetch.ts";
import { GAS_PRICES } from "../security/gas.ts";
import { passGate } from "../security/gate.ts";
import type { Attempt } from "./attempt.ts";
import { awaitEngine } from "./await-engine.ts";
import { Context } from "./context.ts";
import { OutputLog } from "./output-log.ts";
import { neededSecrets } from "./plan/infer-contract.ts";

const MAX_CONCEALED = 100;
const MAX_DENIALS = 100;

type Ending = Extract<FromPackage, { type: "returned" | "threw" }>;

/** Runs a node with its own dependencies in the engine, and does for it what it asks of `ctx`. */
export async function runPackage(
  attempt: Attempt,
  node: NodePackage,
  settings: JsonObject,
): Promise<Json> {
  const ctx = new Context(attempt);
  const log = new OutputLog(attempt);
  let ending: Ending | undefined;
  let concealed = 0;
  // The process can claim any error, so a fix comes only from a denial that was made here.
  const denials: FlowError[] = [];

  const onNews: JobHooks["onNews"] = async (news, answer) => {
    if (news.type !== "message") return log.onNews(news);
    const message = readMessage(news.line);
    if (!message) return;
    if ("id" in message) answer(JSON.stringify(await answerTo(message, ctx, denials)));
    else if (message.type === "log") ctx.log(message.message, message.level);
    else if (message.type === "stream") ctx.stream(message.piece);
    else if (message.type === "spend") spendQuietly(ctx, message.spending);
    else if (message.type !== "conceal") ending ??= message;
    else if (++concealed <= MAX_CONCEALED) ctx.conceal(message.value);
  };

  const runJob = await awaitEngine(attempt);
  return passGate(attempt, {
    act: "process",
    target: node.folder,
    permit: () => callOf(attempt, ctx, settings),
    price: () => GAS_PRICES.process,
    isEffect: true,
    async perform(call) {
      await runJob({ kind: "package", node, call }, { signal: attempt.signal, onNews });
      log.close();
      return outputOf(ending, ctx, denials);
    },
    outcomeOf: () => "Returned.",
  });
}

function callOf(attempt: Attempt, ctx: Context, settings: JsonObject): PackageCall {
  const { runId, flowId, nodeId, idempotencyKey, isApproved } = ctx;
  const { inputs, takenInputs, inputTexts, childTypes } = ctx;
  const data = { inputs, takenInputs, inputTexts, childTypes };
  const names = neededSecrets(attempt.owner.planned);
  return {
    settings,
    input: attempt.scope.input,
    facts: { runId, flowId, nodeId, idempotencyKey, isApproved, ...data },
    secrets: Object.fromEntries(names.map((name) => [name, ctx.secret(name)])),
  };
}

function readMessage(line: string): FromPackage | undefined {
  try {
    return fromPackage.parse(parseJson(line, { exactIntegers: false }));
  } catch {
    // Something that the node started has written to its standard output.
    return undefined;
  }
}

async function answerTo(
  question: Extract<FromPackage, { id: number }>,
  ctx: Context,
  denials: FlowError[],
): Promise<PackageAnswer> {
  const { id } = question;
  try {
    if (question.type === "fetch")
      return { id, value: await fetchForScript(question.request, ctx.fetch) };
    if (question.type === "read") {
      return { id, value: Buffer.from(await ctx.files.read(question.path)).toString("base64") };
    }
    await ctx.files[question.type](question.path, Buffer.from(question.base64, "base64"));
    return { id, value: null };
  } catch (thrown) {
    const error = toFlowError(thrown);
    if (error.want && denials.length < MAX_DENIALS) denials.push(error);
    return { id, error: { code: error.code, message: error.message } };
  }
}

function outputOf(ending: Ending | undefined, ctx: Context, denials: FlowError[]): Json {
  if (!ending) throw new FlowError("NODE_FAILED", "The node's process ended with no result.");
  if (ending.type === "threw") {
    const { code, message } = ending;
    throw denials.find((each) => each.message === message) ?? new FlowError(code, message);
  }
  if (ending.port !== undefined) ctx.route(ending.port);
  return (ending.output ?? null) as Json;
}
