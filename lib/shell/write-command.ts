import { FlowError } from "../errors.ts";
import type { NodeContext } from "../node/node-context.ts";
import type { Shell, ShellCommand } from "../node/shell-command.ts";
import { isTable } from "../tables/table.ts";
import { stripCodeFences } from "./code-fences.ts";
import type { ShellSettings } from "./shell-settings.ts";
import { writeScript } from "./write-script.ts";

/** What a shell node's settings ask to have run. */
export function writeCommand(settings: ShellSettings, ctx: NodeContext): ShellCommand {
  const { content, shell, runGenerated, nix, artifacts } = settings;
  if (runGenerated && !ctx.isApproved) {
    const need = '"runGenerated" needs "needsUserApproval", and a person must see each text.';
    throw new FlowError("PERMISSION_DENIED", `${need} So for a table's rows, use a loop.`);
  }
  const input = stdinOf(settings.stdin, ctx);
  const variables = variablesOf(settings.env, ctx);
  const { script, env: values } = writeScript({
    shell,
    parts: ctx.parts("content") ?? [content],
    runGenerated,
    safeMode: settings.mode === "command" && settings.safetyLevel === "safe",
    dataVariables: variables.data,
    dataStdin: input.data,
  });
  return {
    shell,
    options: optionsOf(shell, settings.flags),
    script,
    title: content,
    env: { ...variables.all, ...values },
    stdin: input.content,
    nix,
    artifacts,
    stream: settings.streamOutput,
  };
}

function optionsOf(shell: Shell, given: ShellSettings["flags"]): string[] {
  if (shell === "cmd") return ["/d", "/q", "/c"];
  if (shell === "pwsh") {
    return [
      ...(given.noProfile ? ["-NoProfile"] : []),
      ...(given.nonInteractive ? ["-NonInteractive"] : []),
      ...(given.executionPolicyBypass ? ["-ExecutionPolicy", "Bypass"] : []),
      "-File",
    ];
  }
  if (shell === "sh" && given.pipefail) {
    const message = "sh has no pipefail where it is dash. Choose bash or zsh.";
    throw new FlowError("INVALID_INPUT", message);
  }
  return [
    ...(given.exitOnError ? ["-e"] : []),
    ...(given.unsetVars ? ["-u"] : []),
    ...(given.pipefail ? ["-o", "pipefail"] : []),
  ];
}

/** `data` is for the guards, where it is not the author's own text. */
function stdinOf(
  given: ShellSettings["stdin"],
  ctx: NodeContext,
): { content?: ShellCommand["stdin"]; data?: string } {
  const { source, parentIndex, literal = "" } = given;
  const clean = (text: string) => {
    const lines = given.normalizeCRLF ? text.replaceAll("\r\n", "\n") : text;
    return given.stripCodeFences ? stripCodeFences(lines) : lines;
  };
  const parents = (from: number, to: number, ending: string) => {
    const texts = ctx.inputTexts.slice(from, to).map((text) => clean(text) + ending);
    const pieces = ctx.inputs
      .slice(from, to)
      .map((each, at) => (isTable(each) ? each : (texts[at] ?? "")));
    const data = texts.join("");
    return { content: pieces.some(isTable) ? pieces : data, data };
  };
  switch (source) {
    case "none":
      return {};
    case "literal": {
      const content = clean(literal);
      return { content, data: holdsValue(ctx, "stdin", "stdin.literal") ? content : undefined };
    }
    case "parents-all":
      // The last ends in a newline too, or `while read` would drop its last line.
      return parents(0, ctx.inputs.length, "\n");
    case "parent-index": {
      if (parentIndex <= ctx.inputs.length) return parents(parentIndex - 1, parentIndex, "");
      const message = `"stdin" asks for parent ${parentIndex}, and the node has ${ctx.inputs.length}.`;
      throw new FlowError("INVALID_INPUT", message);
    }
  }
}

function variablesOf(given: ShellSettings["env"], ctx: NodeContext) {
  const { exposeParents, names = [], static: written = {} } = given;
  const listed = typeof names === "string" ? names.split(",") : names;
  const parents = (exposeParents ? ctx.inputTexts : []).map(
    (text, at) => [listed[at]?.trim() || `INPUT_${at + 1}`, text] as const,
  );
  const filledIn = Object.entries(written).filter(([name]) =>
    holdsValue(ctx, "env", "env.static", `env.static.${name}`),
  );
  return {
    all: { ...Object.fromEntries(parents), ...written },
    data: Object.fromEntries([...parents, ...filledIn]),
  };
}

/** Whether a template or an edge gave any of these settings. */
function holdsValue(ctx: NodeContext, ...settings: string[]): boolean {
  return settings.some((name) => ctx.parts(name)?.some((part) => typeof part !== "string"));
}
