import type { ErrorCode, YAMLError } from "yaml";

const INDENT = "Line it up with the keys beside it";
const QUOTE = "put the value in quotes";

const ADVICE: Partial<Record<ErrorCode, string>> = {
  BAD_INDENT: `the indentation is off, or a bracket above is not closed. ${INDENT}`,
  BLOCK_AS_IMPLICIT_KEY: `a value holds a key. If it has ": " in it, ${QUOTE}; or else indent the next line as this one`,
  MULTILINE_IMPLICIT_KEY: 'a key lacks its colon, or the space after it. Write "key: value"',
  BAD_DQ_ESCAPE: "a backslash in double quotes starts an escape. Use single quotes",
  BAD_SCALAR_START: `a value starts with a character that YAML reserves, so ${QUOTE}`,
  TAG_RESOLVE_FAILED: `a value that starts with "!" is a tag. Remove it, or ${QUOTE}`,
  RESOURCE_EXHAUSTION: "it is nested too deeply. Flatten it",
};

/** What is wrong on a line, and what to do about it. */
export function explainYamlError({ code, message }: YAMLError, line: string): string {
  const advice = ADVICE[code] ?? `${message}. Check its indentation, quotes and brackets`;
  return `This is not valid YAML: ${causeIn(line) ?? advice}.`;
}

/** The slips that the parser reports only by what follows from them. */
function causeIn(line: string): string | undefined {
  if (/^ *\t/.test(line)) return "a tab indents this line. Indent with spaces";
  if (/(^ *|[:-])\u00a0/.test(line)) return "this line has a no-break space. Use a plain one";
  if (line.startsWith("```")) return "this line is a Markdown fence. Remove it and its twin";
  if (/[-:,[]\s*\{\{/.test(line)) return `"{{" opens a map there, so ${QUOTE}`;
  return undefined;
}
