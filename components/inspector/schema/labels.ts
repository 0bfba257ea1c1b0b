import { type Json, toText } from "../../../lib/data/json.ts";
import type { Schema } from "./schema.ts";

const SPELLINGS = new Map(
  [
    ...[
      "API",
      "CSV",
      "NDJSON",
      "TSV",
      "HMAC",
      "HTML",
      "HTTP",
      "ID",
      "JSON",
      "RPC",
      "SMTP",
      "SQL",
      "STARTTLS",
      "TLS",
      "URL",
    ],
    ...["SHA1", "SHA256", "SHA512", "V2", "GitHub", "OpenAI", "OpenRouter"],
  ].map((word) => [word.toLowerCase(), word]),
);

const IN_FULL = new Map([
  ["asc", "Ascending"],
  ["desc", "Descending"],
  ["avg", "Average"],
]);

/** Values that are written this way wherever else one meets them. */
const VERBATIM = /^([A-Z]+|bash|sh|zsh|pwsh|cmd|mrkdwn)$/;

/** The schema's title, or else `failOnStatus` as "Fail on status". */
export function labelOf(name: string, schema: Schema): string {
  return schema.title ?? inWords(name);
}

/** A choice of a built-in node: `after_workflow` as "After workflow". */
export function labelOfChoice(choice: Json): string {
  const text = toText(choice);
  return VERBATIM.test(text) ? text : (IN_FULL.get(text) ?? inWords(text.replaceAll("-", " ")));
}

function inWords(name: string): string {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replaceAll("_", " ")
    .toLowerCase()
    .replace(/\w+/g, (word) => SPELLINGS.get(word) ?? word);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
