import { printParseErrorCode, visit } from "jsonc-parser";
import { messageOf } from "../errors.ts";
import { FileError, lineAt } from "./decode-file.ts";
import type { Json } from "./json.ts";
import { parseJson } from "./parse-json.ts";

const CONFLICT_MARKER = /^(<{7}|={7}|>{7})( |\r?$)/m;
/** `nextviz merge` says on the marker what the conflict is about. */
const OWN_MARKER = /^<{7} ours: (.{1,500})/;

const ADVICE: Record<string, string> = {
  CommaExpected: "a comma is missing before this line's next value",
  ColonExpected: "a colon is missing",
  PropertyNameExpected: "a key in double quotes should follow; remove a comma that ends an object",
  ValueExpected: "a value should follow; remove a comma that ends a list",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "text goes on after the last bracket",
  InvalidCommentToken: "JSON has no comments",
  InvalidSymbol: "a word here is not a JSON value; keys and text need straight double quotes",
  UnexpectedEndOfString: "a closing quote is missing",
  InvalidEscapeCharacter: "a backslash must be written twice",
  InvalidCharacter: "a tab or control character inside quotes must be escaped",
};

/** Parses JSON that a person edits. Throws a `FileError` with the line at fault. */
export function parseJsonFile(text: string): Json {
  if (text.trim() === "") throw new FileError("The file is empty. It should hold JSON.");
  let value: Json;
  try {
    value = parseJson(text);
  } catch (thrown) {
    if (thrown instanceof SyntaxError) throwFirstFault(text);
    throw new FileError(`${messageOf(thrown)}.`);
  }
  throwFirstFault(text);
  return value;
}

export function refuseConflictMarkers(text: string): void {
  const marker = text.search(CONFLICT_MARKER);
  if (marker === -1) return;
  const [, place] = OWN_MARKER.exec(text.slice(marker)) ?? [];
  const message = place
    ? `The file has a git conflict marker, for ${place}. Keep one side, and remove the three marker lines.`
    : "The file has a git conflict marker. Resolve the conflict and save it.";
  throw new FileError(message, lineAt(text, marker));
}

function throwFirstFault(text: string): void {
  refuseConflictMarkers(text);

  const keysByDepth: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void keysByDepth.push(new Set()),
      onObjectEnd: () => void keysByDepth.pop(),
      // JSON.parse keeps the last of two equal keys, while a reviewer may read only the first.
      onObjectProperty(key, offset) {
        const keys = keysByDepth.at(-1);
        if (keys?.has(key)) {
          throw new FileError(`The key "${key}" is there twice. Keep one.`, lineAt(text, offset));
        }
        keys?.add(key);
      },
      onError(code, offset) {
        const advice = ADVICE[printParseErrorCode(code)] ?? "a number or escape is malformed";
        throw new FileError(`This is not valid JSON: ${advice}.`, lineAt(text, offset));
      },
    },
    { disallowComments: true },
  );
}
