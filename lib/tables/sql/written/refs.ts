import { refusal, syntaxOf, type Token } from "./tokens.ts";

/** How many tokens `ref('id')` is. */
export const REF_LENGTH = 4;

/** The id in each `ref('id')`, once. */
export function refsIn(tokens: readonly Token[]): string[] {
  return [...new Set(tokens.flatMap((_, at) => refAt(tokens, at) ?? []))];
}

export function refAt(tokens: readonly Token[], at: number): string | undefined {
  const isCall = syntaxOf(tokens[at]) === "ref" && syntaxOf(tokens[at + 1]) === "(";
  if (!isCall || /^(as|with|recursive)$/.test(syntaxOf(tokens[at - 1]))) return undefined;
  const id = tokens[at + 2];
  if (id?.kind === "text" && !id.hasValues && syntaxOf(tokens[at + 3]) === ")") return id.text;
  throw refusal("Write a node's id out in single quotes, as in ref('orders').");
}
