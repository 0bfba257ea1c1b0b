import { FlowError } from "../errors.ts";
import type { TextPart } from "../node/node-context.ts";
import type { Shell } from "../node/shell-command.ts";
import { renderText } from "../runtime/templates/render-text.ts";
import { TO_LIFT } from "../security/lifting-advice.ts";
import { fencedCodeOf } from "./code-fences.ts";
import type { Dialect, OutsideData, Script } from "./dialect.ts";
import { markValues } from "./marked-script.ts";
import { posixDialect } from "./posix/posix-dialect.ts";
import { cmdDialect } from "./windows/cmd-dialect.ts";
import { powerShellDialect } from "./windows/powershell-dialect.ts";

export interface ScriptRequest {
  shell: Shell;
  parts: readonly TextPart[];
  /** Values are code, and go in as they are. */
  runGenerated?: boolean;
  safeMode?: boolean;
  /** The environment variables that hold data, which is guarded as values are. */
  dataVariables?: Record<string, string>;
  /** The standard input, if it is data. */
  dataStdin?: string;
}

const DIALECTS: Record<Shell, Dialect> = {
  bash: posixDialect("bash"),
  sh: posixDialect("sh"),
  zsh: posixDialect("zsh"),
  pwsh: powerShellDialect,
  cmd: cmdDialect,
};

/** The script for a command's parts, in which every value is data. Throws if there can be none. */
export function writeScript(request: ScriptRequest): Script {
  const { shell, runGenerated, safeMode } = request;
  const dialect = DIALECTS[shell];
  const parts = runGenerated ? [renderText(request.parts, fencedCodeOf)] : request.parts;
  if (renderText(parts).trim() === "") {
    throw new FlowError("INVALID_INPUT", `There is no command to run: "content" is empty.`);
  }

  const marked = markValues(parts, dialect.escapeCharacter);
  const danger = safeMode ? dialect.findDanger(marked) : undefined;
  if (danger) {
    const advice = `${TO_LIFT.safeMode}: "advanced".`;
    throw new FlowError("PERMISSION_DENIED", `Safe mode does not allow ${danger}. ${advice}`);
  }
  if (runGenerated) return { script: marked.text, env: {} };
  return dialect.substitute(marked, outsideDataOf(request));
}

function outsideDataOf({ dataVariables = {}, dataStdin }: ScriptRequest): OutsideData {
  const variables = new Map(
    Object.entries(dataVariables).map(([name, text]) => [name, { text, origin: `$${name}` }]),
  );
  return { variables, stdin: dataStdin ? { text: dataStdin, origin: `"stdin"` } : undefined };
}
