// TypeScript's syntax, for text that comes from a flow and must stay text.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
/** They could make the file read otherwise than it compiles. */
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** JSON is also the syntax of the type that has only that value. */
export function literal(value: unknown): string {
  const escaped = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(INVISIBLE, escaped);
}

export function keyOf(name: string): string {
  return IDENTIFIER.test(name) ? name : literal(name);
}

/** A doc comment and its line break, or nothing. */
export function comment(text: unknown): string {
  if (typeof text !== "string" || text.trim() === "") return "";
  const safe = text.trim().replaceAll("*/", "*\\/").replaceAll("@ts-", "@ ts-");
  const lines = safe.split(LINE_BREAK).map((line) => line.replace(INVISIBLE, " "));
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

export function block(members: readonly string[]): string {
  return members.length === 0 ? "{}" : `{\n${members.join("\n").replace(/^/gm, "  ")}\n}`;
}

/** A type's text, and whether it needs brackets to be part of an intersection or to take a `?`. */
export interface TypeText {
  text: string;
  isCompound?: boolean;
}

export const UNKNOWN: TypeText = { text: "unknown" };

export function union(types: readonly TypeText[]): TypeText {
  if (types.includes(UNKNOWN)) return UNKNOWN;
  const [first = { text: "never" }] = types;
  const texts = [...new Set(types.map(({ text }) => text))];
  return texts.length > 1 ? { text: texts.join(" | "), isCompound: true } : first;
}

export function intersection(types: readonly TypeText[]): TypeText {
  const known = types.filter((type) => type !== UNKNOWN);
  if (known.length < 2) return known[0] ?? UNKNOWN;
  return { text: known.map(bracketed).join(" & "), isCompound: true };
}

export function bracketed({ text, isCompound }: TypeText): string {
  return isCompound ? `(${text})` : text;
}
