import type { Json } from "../../../data/json.ts";
import type { DraftNode } from "../graph/draft-node.ts";
import { expressionMessage } from "../graph/gap-messages.ts";
import { hole, mapTexts, type Piece, pathFrom, writeTemplate } from "../graph/write-template.ts";

const EXPRESSION = /(\{\{(?!\{)[^{}]*\}\})/;
const KEY = /\.([\p{L}\p{N}_-]+)|\[(\d+)\]|\["([^"\\]*)"\]|\['([^'\\]*)'\]/gu;

/** By the type of the node that gave it, the fields of an output that have another name here. */
const RENAMED = new Map([
  ["httpRequest data", "body"],
  ["chatTrigger chatHistory", "history"],
  ["scheduleTrigger triggeredAt", "executedAt"],
]);
/** Those that are not there at all. */
const LOST = new Set([
  ...["httpRequest ok", "chatTrigger timestamp", "chatTrigger isPublic"],
  ...["scheduleTrigger schedules", "aiAgent prompt", "aiAgent chatHistory", "aiAgent executedAt"],
]);

/** A setting's value with `{{ $json.a }}` and `{{ a }}` as paths into `input`. */
export function translate(node: DraftNode, setting: string, value: Json | undefined) {
  if (value === undefined) return undefined;
  let hasUnknown = false;
  function pieceOf(written: string): Piece {
    const keys = keysOf(written.slice(2, -2).trim());
    const path = keys && ourPath(keys, node);
    hasUnknown ||= !path;
    return path ? hole(path) : written;
  }
  const translated = mapTexts(value, (text) => {
    const pieces = text.split(EXPRESSION).map((each, at) => (at % 2 ? pieceOf(each) : each));
    return writeTemplate(pieces, { isPrompt: setting === "promptTemplate" });
  });
  if (hasUnknown) node.data.refuse(setting, expressionMessage(setting));
  return translated;
}

function keysOf(expression: string): string[] | undefined {
  const path = expression.startsWith("$json") ? expression.slice("$json".length) : `.${expression}`;
  if (path.replace(KEY, "") !== "") return undefined;
  return Array.from(path.matchAll(KEY), ([, ...forms]) => forms.join(""));
}

function ourPath([first, ...rest]: string[], node: DraftNode): string | undefined {
  if (first === undefined) return "input";
  const fields = originsOf(node).map((type) => `${type} ${first}`);
  if (fields.some((field) => LOST.has(field))) return undefined;
  if (fields.includes("aiAgent usage") && rest.length > 0) {
    if (rest[0] === "tokensUsed") return "input.usage.tokens_used";
    if (rest[0]?.endsWith("Tokens")) return undefined;
  }
  const [renamed = first] = fields.flatMap((field) => RENAMED.get(field) ?? []);
  return pathFrom("input", [renamed, ...rest]);
}

/** The types of the nodes whose outputs make up a node's input. */
export function originsOf(node: DraftNode): string[] {
  const visited = new Set([node]);
  const types: string[] = [];
  for (const { incoming } of visited) {
    for (const { source } of incoming) {
      const passesOn = source.step?.type === "logData" || source.step?.type === "merge";
      if (passesOn) visited.add(source);
      else types.push(source.foreignType);
    }
  }
  return types;
}
