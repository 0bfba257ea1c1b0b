import { type Json, toText } from "../../../data/json.ts";
import { FlowError } from "../../../errors.ts";
import { withBareRefs } from "../../../runtime/templates/parse-template.ts";
import type { SqlText } from "../../operation.ts";
import type { Sql } from "../sql.ts";

/** A piece of the SQL that an author wrote. Comments are gone, and `isApart` stands for space. */
export type Token = { isApart: boolean } & (
  | { kind: "word" | "name" | "symbol"; code: string }
  /** In single quotes. With templates in it, `text` has their values. */
  | { kind: "text"; code: string; text: string; hasValues: boolean }
  | { kind: "value"; value: Json }
  /** What has been put in the place of some tokens. */
  | { kind: "sql"; sql: Sql }
);

/** Stands for a template's value while the text is read, so that no value is ever read as SQL. */
const HOLE = "\0";

const TOKEN = new RegExp(
  [
    /(?<space>\s+|--[^\n\r]*)/,
    /(?<comment>\/\*)/,
    /(?<special>[eE]'(?:[^'\\]|\\[\s\S]|'')*'|(?<tag>\$(?:[A-Za-z_]\w*)?\$)[\s\S]*?\k<tag>)/,
    /(?<text>'(?:[^']|'')*')/,
    /(?<name>"(?:[^"]|"")*")/,
    /(?<word>[\w\u0080-\uffff][\w$\u0080-\uffff]*)/,
    /[\s\S]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "y",
);

export function tokensOf(parts: SqlText): Token[] {
  const values = parts.flatMap((part) => (typeof part === "string" ? [] : [part.value]));
  const source = parts
    .map((part) => (typeof part === "string" ? withBareRefs(part).replaceAll(HOLE, " ") : HOLE))
    .join("");
  const tokens: Token[] = [];
  let isApart = false;
  for (let at = 0; at < source.length; ) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(source);
    const groups = match?.groups ?? {};
    const end = groups.comment ? endOfComment(source, at) : TOKEN.lastIndex;
    const code = source.slice(at, end);
    const held = values.splice(0, code.split(HOLE).length - 1);
    const isSpace = Boolean(groups.space ?? groups.comment);
    if (!isSpace) tokens.push(tokenOf(code, groups, held, isApart));
    [at, isApart] = [end, isSpace];
  }
  return tokens;
}

/** A keyword, a name or a symbol in lower case. Anything else is empty. */
export function wordOf(token: Token | undefined): string {
  if (token?.kind === "name") return token.code.slice(1, -1).replaceAll('""', '"').toLowerCase();
  return token?.kind === "word" || token?.kind === "symbol" ? token.code.toLowerCase() : "";
}

/** The same, but a quoted name is never taken for a keyword or a symbol. */
export function syntaxOf(token: Token | undefined): string {
  return token?.kind === "name" ? "" : wordOf(token);
}

export function refusal(message: string): FlowError {
  return new FlowError("INVALID_INPUT", message);
}

function tokenOf(
  code: string,
  groups: Record<string, string | undefined>,
  held: Json[],
  isApart: boolean,
): Token {
  if (code === HOLE) return { kind: "value", value: held[0] ?? null, isApart };
  if (groups.text) {
    const pieces = code.slice(1, -1).replaceAll("''", "'").split(HOLE);
    const text = pieces.map((piece, at) => (at ? toText(held[at - 1]) : "") + piece).join("");
    return { kind: "text", code, text, hasValues: held.length > 0, isApart };
  }
  if (held.length > 0) {
    throw refusal(
      "A template is a value, and cannot be a name. Write it bare or in 'single quotes'.",
    );
  }
  if (code === "'" || code === '"') throw refusal(`A ${code} is never closed.`);
  if (code === "$" || code === "?") {
    throw refusal(
      `"${code}" would be a parameter. Write a template there, such as {{ trigger.id }}.`,
    );
  }
  if (groups.name) return { kind: "name", code, isApart };
  return { kind: groups.word ? "word" : "symbol", code, isApart };
}

/** Comments nest. */
function endOfComment(source: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of source.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark === "/*" ? 1 : -1;
    if (depth === 0) return start + index + mark.length;
  }
  throw refusal("A /* comment is never closed.");
}
