import type { SqlText } from "../../operation.ts";
import { tokensOf } from "./tokens.ts";
import { writeTokens } from "./write-tokens.ts";

/** SQL for a person to read and edit, which means what it did with its values bound. */
export function withLiterals(text: SqlText): string {
  if (text.every((part) => typeof part === "string")) return text.join("");
  return writeTokens(tokensOf(text))
    .pieces.map((piece) =>
      typeof piece === "string" ? piece : `'${piece.bound.replaceAll("'", "''")}'`,
    )
    .join("");
}
