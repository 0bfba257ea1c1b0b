// Each is loaded when first used, so that a flow with no command does not wait for it.

import type { NodeContext } from "../node/node-context.ts";
import type { ShellCommand } from "../node/shell-command.ts";
import type { Script } from "./dialect.ts";
import type { ShellSettings } from "./shell-settings.ts";
import type { ScriptRequest } from "./write-script.ts";

export { stripCodeFences } from "./code-fences.ts";

export async function prepareScript(request: ScriptRequest): Promise<Script> {
  return (await import("./write-script.ts")).writeScript(request);
}

export async function prepareCommand(
  settings: ShellSettings,
  ctx: NodeContext,
): Promise<ShellCommand> {
  return (await import("./write-command.ts")).writeCommand(settings, ctx);
}
