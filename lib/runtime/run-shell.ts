import { FlowError } from "../errors.ts";
import type { ShellCommand, ShellResult } from "../node/shell-command.ts";
import { denial } from "../security/contract.ts";
import { GAS_PRICES } from "../security/gas.ts";
import { passGate } from "../security/gate.ts";
import { wantShell } from "../security/grant.ts";
import { permitPath } from "../security/guarded-files.ts";
import { TO_LIFT } from "../security/lifting-advice.ts";
import type { Attempt } from "./attempt.ts";
import { awaitEngine } from "./await-engine.ts";
import { OutputLog } from "./output-log.ts";
import { tablesFor } from "./tables-for.ts";
import { writeLog } from "./write-log.ts";

const MAX_TITLE_LENGTH = 300;

/** Hands a command to the engine process, through the gate. */
export async function runShell(attempt: Attempt, command: ShellCommand): Promise<ShellResult> {
  const { contract, signal } = attempt;
  const { nix, artifacts = [] } = command;
  const runJob = await awaitEngine(attempt);
  return passGate(attempt, {
    act: "shell",
    target: attempt.masker.text(command.title ?? command.script).slice(0, MAX_TITLE_LENGTH),
    async permit() {
      if (!contract.shell) {
        const line = `${TO_LIFT.contract} flow's "contract": "shell": "sandboxed"`;
        throw new FlowError("PERMISSION_DENIED", `The contract allows no command. ${line}`, {
          want: wantShell("sandboxed"),
        });
      }
      if (nix && nix.packages.length > 0 && !contract.nix.includes(nix.nixpkgs)) {
        throw denial(
          `The contract does not allow the flake ${nix.nixpkgs}.`,
          contract,
          "nix",
          nix.nixpkgs,
        );
      }
      for (const { path } of artifacts) await permitPath(attempt, "write", path);
    },
    price: () => GAS_PRICES.process,
    isEffect: true,
    async perform() {
      const stdin = await withTablesAsFiles(attempt, command.stdin);
      const log = new OutputLog(attempt);
      const done = await runJob(
        { kind: "shell", command: { ...command, stdin } },
        { signal, onNews: log.onNews },
      );
      log.close();
      return finish(attempt, done as ShellResult);
    },
    outcomeOf: (result) => `exit ${result.exit_code}`,
  });
}

async function withTablesAsFiles(attempt: Attempt, stdin: ShellCommand["stdin"]) {
  if (typeof stdin !== "object") return stdin;
  const tables = tablesFor(attempt);
  return Promise.all(
    stdin.map(async (piece) =>
      typeof piece === "string" ? piece : { file: (await tables.keep(piece)).path },
    ),
  );
}

function finish(attempt: Attempt, result: ShellResult) {
  if (result.truncated) {
    writeLog(attempt, "warn", "The output was too long, and was cut. Write it to a file instead.");
    // The cut may have fallen inside a secret, whose start would then pass for ordinary text.
    for (const name of ["stdout", "stderr", "output"] as const) {
      const [, rest] = attempt.masker.splitBeforeSecret(result[name]);
      result[name] = result[name].slice(0, result[name].length - rest.length);
    }
  }
  return result;
}
