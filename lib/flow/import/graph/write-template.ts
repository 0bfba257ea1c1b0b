import { isRecord, type Json, mapValues } from "../../../data/json.ts";

/** Plain text, or a hole as it is written here. */
export type Piece = string | { written: string };

const BRACES = /\{{2,}/g;
const BRACES_OR_PLACEHOLDER = /\{*\$(?=\{\w+\})|\{{2,}/g;

export function hole(expression: string): { written: string } {
  return { written: `{{ ${expression} }}` };
}

/** Joins pieces so that no plain text reads as a template, nor in a prompt as a `${1}`. */
export function writeTemplate(pieces: readonly Piece[], { isPrompt = false } = {}): string {
  const quote = (text: string) => hole(JSON.stringify(text)).written;
  const inert = (text: string) => text.replace(isPrompt ? BRACES_OR_PLACEHOLDER : BRACES, quote);
  let [template, text] = ["", ""];
  for (const piece of pieces) {
    if (typeof piece === "string") {
      text += piece;
    } else {
      template += inert(text).replace(/\{$/, quote) + piece.written;
      text = "";
    }
  }
  return template + inert(text);
}

export function literal(text: string): string;
export function literal(text: string | undefined): string | undefined;
export function literal(text: string | undefined): string | undefined {
  return text && writeTemplate([text]);
}

export function mapTexts(value: Json, change: (text: string) => string): Json {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((each) => mapTexts(each, change));
  return isRecord(value) ? mapValues(value, (each) => mapTexts(each, change)) : value;
}

/** `root.a[0]["b c"]` */
export function pathFrom(root: string, keys: readonly string[]): string {
  const step = (key: string) => {
    if (/^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
    return /^(0|[1-9]\d*)$/.test(key) ? `[${key}]` : `[${JSON.stringify(key)}]`;
  };
  return root + keys.map(step).join("");
}
