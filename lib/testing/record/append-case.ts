import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { Json } from "../../data/json.ts";

const NEW_FILE = '{\n  "cases": []\n}\n';

/** A test file's text with one more case at its end, indented as the file is. The rest is kept. */
export function appendCase(text: string | undefined, testCase: Json): string {
  const before = text ?? NEW_FILE;
  const tree = parseTree(before);
  const list = tree && findNodeAtLocation(tree, ["cases"]);
  if (!list) throw new Error("The test file has no cases.");

  const newline = before.includes("\r\n") ? "\r\n" : "\n";
  const indent = /^[ \t]+(?=\S)/m.exec(before)?.[0] ?? "  ";
  const written = `\n${JSON.stringify(testCase, null, indent)}`.replaceAll(
    "\n",
    newline + indent + indent,
  );
  const last = list.children?.at(-1);
  if (!last) {
    const cases = `[${written}${newline}${indent}]`;
    return before.slice(0, list.offset) + cases + before.slice(list.offset + list.length);
  }
  const end = last.offset + last.length;
  return `${before.slice(0, end)},${written}${before.slice(end)}`;
}
