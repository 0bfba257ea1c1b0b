import { RE2JS } from "re2js";
import { compilePattern } from "../runtime/conditions/operators.ts";

/** The translation would turn `\k<name>` into plain text. As `\1` it is refused. */
const ESCAPE = /\\./gs;

/** A schema's pattern, which is in JavaScript's syntax. Throws where RE2 cannot run it. */
export function linearPattern(pattern: string): RE2JS {
  const numbered = pattern.replace(ESCAPE, (escaped) => (escaped === "\\k" ? "\\1" : escaped));
  return compilePattern(RE2JS.translateRegExp(numbered));
}
