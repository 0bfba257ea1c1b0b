import type { Table } from "../tables/table.ts";

export const SHELLS = ["bash", "sh", "zsh", "pwsh", "cmd"] as const;
export type Shell = (typeof SHELLS)[number];

export interface ShellCommand<Rows = Table> {
  shell: Shell;
  /** The shell's own options. The path of the file that holds `script` follows them. */
  options?: readonly string[];
  script: string;
  /** What the audit trail shows. The script by default. */
  title?: string;
  env?: Record<string, string>;
  /** A text, or pieces one after another, of which a table is its rows as NDJSON. */
  stdin?: string | readonly (string | Rows)[];
  /** Packages to put on the PATH, from a flake that the contract names. */
  nix?: { packages: readonly string[]; nixpkgs: string };
  /** Paths that the command must leave behind, under the contract's `write`. */
  artifacts?: readonly { path: string; type: "file" | "directory" }[];
  /** Writes the output to the run's log as it comes. */
  stream?: boolean;
}

export type ShellResult = {
  /** 128 plus the signal's number for a command that was killed. */
  exit_code: number;
  stdout: string;
  stderr: string;
  /** Both, in the order that they came. */
  output: string;
  /** Present when the output was cut at its limit. */
  truncated?: true;
  /** Present when some were declared and the command succeeded. */
  artifacts?: { path: string; size: number }[];
};
