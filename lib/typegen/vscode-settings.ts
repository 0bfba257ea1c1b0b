import { applyEdits, modify, type ParseError, parse } from "jsonc-parser";
import { FileError, lineAt } from "../data/decode-file.ts";
import { isRecord, ownField } from "../data/json.ts";

export const VSCODE_SETTINGS = ".vscode/settings.json";

const KEY = "json.schemas";

export interface SchemaEntry {
  fileMatch: string[];
  url: string;
}

/** Adds the entries whose `url` the settings lack, and keeps all else. Throws a `FileError`. */
export function withSchemas(text: string, entries: readonly SchemaEntry[]): string {
  const present = entriesIn(text);
  const missing = entries.filter(
    ({ url }) => !present?.some((each) => ownField(each, "url") === url),
  );

  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const options = {
    formattingOptions: { insertSpaces: !indent.includes("\t"), tabSize: indent.length },
    // At the end, an addition would come between a value and the comment on its line.
    getInsertionIndex: () => 0,
    isArrayInsertion: true,
  };
  if (!present) return applyEdits(text, modify(text, [KEY], missing, options));
  return missing.reduceRight(
    (edited, entry) => applyEdits(edited, modify(edited, [KEY, 0], entry, options)),
    text,
  );
}

function entriesIn(text: string): unknown[] | undefined {
  const errors: ParseError[] = [];
  const settings: unknown = parse(text, errors, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  });
  const [error] = errors;
  if (error) throw new FileError("This is not valid JSON.", lineAt(text, error.offset));
  if (settings !== undefined && !isRecord(settings))
    throw new FileError("It should hold an object.");
  const entries = ownField(settings, KEY);
  if (entries === undefined || Array.isArray(entries)) return entries;
  throw new FileError(`Its "${KEY}" should be a list.`);
}
