import type { Json, JsonObject } from "../data/json.ts";
import { mismatchOf } from "../data/json-schema.ts";
import { parseJson } from "../data/parse-json.ts";
import { FlowError } from "../errors.ts";
import { splitAtFences } from "../shell/code-fences.ts";
import type { Answer } from "./exchange.ts";
import { withoutThinking } from "./without-thinking.ts";

/** Throws for an answer that was cut off or refused. */
export function requireWhole({ stop, stopDetail, usage }: Answer): void {
  const fail = (what: string) => {
    throw new FlowError("NODE_FAILED", stopDetail ? `${what}: ${stopDetail}` : `${what}.`);
  };
  if (stop === "refused") fail("The model refused to answer");
  if (stop === "interrupted") fail("The answer was cut off, since its stream ended early");
  if (stop === "length") {
    const limit = `at its token limit, after ${usage.outputTokens} tokens`;
    fail(`The answer was cut off ${limit}. Raise "maxTokens", or ask for less`);
  }
}

/** The JSON in an answer, fenced or not, once it has been checked against the schema. */
export function readStructured(text: string, schema: JsonObject): Json {
  const [value, ...others] = valuesIn(text);
  if (value === undefined) {
    throw new FlowError("NODE_FAILED", 'The answer is not JSON, which "schema" asks for.');
  }
  const mismatch = mismatchOf(value, schema);
  if (!mismatch) return value;
  const fitting = others.find((each) => !mismatchOf(each, schema));
  if (fitting !== undefined) return fitting;
  throw new FlowError("NODE_FAILED", `The answer does not fit the schema. ${mismatch}`);
}

/** The whole text; failing that its fenced blocks; failing that what its outer brackets hold. */
function valuesIn(answer: string): Json[] {
  const text = withoutThinking(answer);
  const fenced = splitAtFences(text).blocks;
  const end = Math.max(text.lastIndexOf("}"), text.lastIndexOf("]")) + 1;
  const bracketed = text.slice(Math.max(text.search(/[{[]/), 0), end);
  for (const candidates of [[text], fenced, [bracketed]]) {
    const values = candidates.flatMap(parsed);
    if (values.length > 0) return values;
  }
  return [];
}

function parsed(text: string): Json[] {
  try {
    return [parseJson(text)];
  } catch {
    return [];
  }
}
