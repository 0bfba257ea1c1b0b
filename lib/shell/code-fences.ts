const OPENING = /^\s*(`{3,}|~{3,})[^`]*$/;
/** A model may close a block on the last line of its JSON. */
const CLOSING_AFTER_JSON = /(?<=[}\]])[ \t]*(`{3,})[ \t\r]*$/gm;

/** A Markdown text less the lines that open and close its code blocks. */
export function stripCodeFences(text: string): string {
  return join(partsOf(text));
}

/** A Markdown text's code blocks, without the talk around them. All of it, if it has none. */
export function fencedCodeOf(text: string): string {
  const parts = partsOf(text);
  const code = parts.filter(({ isCode, lines }) => isCode && lines.length > 0);
  return join(code.length > 0 ? code : parts);
}

/** A model's answer as its blocks of JSON, and the talk around them. */
export function splitAtFences(answer: string): { blocks: string[]; talk: string } {
  const parts = partsOf(answer.replace(CLOSING_AFTER_JSON, "\n$1"));
  return {
    blocks: parts.filter(({ isCode }) => isCode).map((part) => join([part])),
    talk: join(parts.filter(({ isCode }) => !isCode)),
  };
}

/** A code block, or the text between two. */
interface Part {
  lines: string[];
  isCode: boolean;
}

function partsOf(markdown: string): Part[] {
  const parts: Part[] = [{ lines: [], isCode: false }];
  let fence: string | undefined;
  for (const line of markdown.split("\n")) {
    const before = fence;
    if (fence === undefined) fence = OPENING.exec(line)?.[1];
    else if (closes(line.trim(), fence)) fence = undefined;

    if (fence === before) parts.at(-1)?.lines.push(line);
    else parts.push({ lines: [], isCode: fence !== undefined });
  }
  return parts;
}

function closes(line: string, fence: string): boolean {
  return line.startsWith(fence) && /^(`+|~+)$/.test(line);
}

function join(parts: Part[]): string {
  return parts.flatMap(({ lines }) => lines).join("\n");
}
