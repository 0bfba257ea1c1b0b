import { type JSONPath, visit } from "jsonc-parser";
import { decodeFile } from "../data/decode-file.ts";
import { edgeSchema, flowSchema, nodeSchema } from "./file-schema.ts";
import type { Flow } from "./flow.ts";
import { type ParsedFlow, parseFlow } from "./parse-flow.ts";
import { writeFlow } from "./write-flow.ts";

// `fmt` and `merge` rewrite a file that nobody has opened, so they must not turn 1.50 into 1.5, 1e999
// into null or a long id into a string. While they work, such a number is a string with this mark.
const MARK = `number-${crypto.randomUUID()}:`;
const MARKED = new RegExp(`"${MARK}([^"]+)"`, "g");

/** Like `parseFlow`, for a flow that only `writeExactly` will see. */
export function readExactly(content: Uint8Array | string, fallbackId: string): ParsedFlow {
  const parsed = parseFlow(content, fallbackId);
  if (!parsed.flow) return parsed;

  const text = typeof content === "string" ? content : decodeFile(content);
  const hasNotes = parsed.flow.stickyNotes !== undefined;
  let [marked, end] = ["", 0];
  visit(text, {
    onLiteralValue(value, offset, length, _line, _column, pathOf) {
      if (typeof value !== "number") return;
      const spelling = text.slice(offset, offset + length);
      const isPlain = spelling === String(value) && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      if (isPlain || !isUsersOwn(pathOf(), hasNotes)) return;
      marked += `${text.slice(end, offset)}"${MARK}${spelling}"`;
      end = offset + length;
    },
  });
  return end === 0 ? parsed : parseFlow(marked + text.slice(end), fallbackId);
}

/** Like `writeFlow`, with each number in a setting or an unknown key as it was spelled. */
export function writeExactly(flow: Flow): string {
  return writeFlow(flow).replace(MARKED, "$1");
}

/** The format's own numbers, such as a position or `timeoutMs`, have one spelling. */
function isUsersOwn(path: JSONPath, hasNotes: boolean): boolean {
  const [key = "", , inner = ""] = path;
  // Marked, it would be taken for a line of text.
  if (path.at(-2) === "$lines") return false;
  if (key === "nodes") return inner === "data" || !Object.hasOwn(nodeSchema.shape, inner);
  if (key === "edges") return !Object.hasOwn(edgeSchema.shape, inner);
  return key === "stickyNotes" ? !hasNotes : !Object.hasOwn(flowSchema.shape, key);
}
