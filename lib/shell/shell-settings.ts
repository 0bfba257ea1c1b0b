import type { ShellCommand } from "../node/shell-command.ts";

/** The shell node's settings, with their defaults filled in. */
export interface ShellSettings extends Pick<ShellCommand, "shell" | "nix" | "artifacts"> {
  content: string;
  mode: "command" | "script";
  safetyLevel: "safe" | "advanced";
  streamOutput: boolean;
  runGenerated: boolean;
  stdin: {
    source: "none" | "parents-all" | "parent-index" | "literal";
    parentIndex: number;
    literal?: string;
    stripCodeFences: boolean;
    normalizeCRLF: boolean;
  };
  env: { exposeParents: boolean; names?: string | string[]; static?: Record<string, string> };
  flags: {
    exitOnError: boolean;
    unsetVars: boolean;
    pipefail: boolean;
    noProfile: boolean;
    nonInteractive: boolean;
    executionPolicyBypass: boolean;
  };
}
