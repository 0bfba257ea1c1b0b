import { realpath, writeFile } from "node:fs/promises";
import path from "node:path";
import { FlowError } from "../../errors.ts";
import type { Shell, ShellResult } from "../../node/shell-command.ts";
import { confine } from "../../sandbox/process/confine.ts";
import { findProgram } from "../../sandbox/process/find-program.ts";
import { type Launch, SYSTEM_PATH } from "../../sandbox/process/launch.ts";
import { runProcess } from "../../sandbox/process/run-process.ts";
import type { ShellWork } from "../protocol.ts";
import { findArtifacts } from "./find-artifacts.ts";
import { type NixPackages, NO_PACKAGES, realizePackages } from "./nix.ts";
import { ShellOutput } from "./shell-output.ts";
import { stdinOf } from "./shell-stdin.ts";
import type { Workplace } from "./workplace.ts";

/** PowerShell and cmd run a file only by its ending. */
const ENDINGS: Partial<Record<Shell, string>> = { pwsh: ".ps1", cmd: ".cmd" };

/** Linux refuses a longer variable. */
const MAX_VARIABLE_BYTES = 128 * 1024 - 2;

export async function runShell(command: ShellWork, place: Workplace): Promise<ShellResult> {
  const { contract, report } = place;
  if (!contract.shell) throw new FlowError("PERMISSION_DENIED", "The contract allows no command.");
  checkVariables(command.env);

  const packages = command.nix ? await realizePackages(command.nix, place) : NO_PACKAGES;
  const script = path.join(place.scratch, `script${ENDINGS[command.shell] ?? ""}`);
  await writeFile(script, command.script, { mode: 0o600 });
  const launch = await (contract.shell === "host" ? onHost : inSandbox)(
    command,
    script,
    packages,
    place,
  );

  const output = new ShellOutput(command.stream ? report : undefined);
  const onOutput = output.add.bind(output);
  const end = await runProcess(launch, { ...stdinOf(command, place), onOutput }).finally(() =>
    output.flush(),
  );
  for (const discarded of end.discarded.slice(0, 100))
    report({ type: "discarded", path: discarded });
  const result = output.result(end.exitCode);
  if (!command.artifacts?.length || end.exitCode !== 0) return result;
  return { ...result, artifacts: await findArtifacts(command.artifacts, place) };
}

function onHost(
  command: ShellWork,
  script: string,
  packages: NixPackages,
  place: Workplace,
): Launch {
  const folders = [...packages.programFolders, ...(process.env.PATH?.split(path.delimiter) ?? [])];
  return {
    command: [findShell(command.shell, folders), ...(command.options ?? []), script],
    env: { ...(place.hostEnv ?? process.env), PATH: folders.join(path.delimiter), ...command.env },
    cwd: place.root,
    mark: place.scratch,
  };
}

async function inSandbox(
  command: ShellWork,
  script: string,
  packages: NixPackages,
  place: Workplace,
): Promise<Launch> {
  const { root, dataFolder, contract, scratch } = place;
  const shell = findShell(command.shell, [...packages.programFolders, ...SYSTEM_PATH]);
  // PowerShell is a link into a folder of its own under /opt.
  const shellFolder = command.shell === "pwsh" ? [path.dirname(await realpath(shell))] : [];
  return confine({
    command: [shell, ...(command.options ?? []), script],
    env: command.env ?? {},
    programFolders: packages.programFolders,
    cwd: root,
    hasNetwork: contract.shell === "network",
    project: { root, dataFolder, read: contract.read, write: contract.write },
    alsoRead: [script, ...shellFolder, ...packages.storePaths],
    scratch,
  });
}

function findShell(shell: Shell, folders: readonly string[]): string {
  const found = findProgram(shell, folders);
  if (found) return found;
  const advice = `Install it, or change the node's "shell".`;
  throw new FlowError("NODE_FAILED", `The shell ${shell} is not installed here. ${advice}`);
}

function checkVariables(env: Record<string, string> = {}): void {
  for (const [name, value] of Object.entries(env)) {
    if (!/^[A-Za-z_]\w*$/.test(name)) {
      throw new FlowError("INVALID_INPUT", `"${name}" cannot be the name of a variable.`);
    }
    if (value.includes("\0") || Buffer.byteLength(name + value) > MAX_VARIABLE_BYTES) {
      const message = `The variable ${name} holds a NUL or is over 128 KB. Pass it as "stdin".`;
      throw new FlowError("INVALID_INPUT", message);
    }
  }
}
