import path from "node:path";
import * as z from "zod";
import { FlowError } from "../../errors.ts";
import type { ShellLevel } from "../../flow/flow.ts";
import { type Contract, faultOfEntry } from "../../security/contract.ts";
import { SHELL_LEVELS } from "../../security/grant.ts";
import { isCovered, NODE_FOLDERS, normalizePath, whyForbidden } from "../../security/path-scope.ts";
import type { NodePackage, ShellWork, Work } from "../protocol.ts";
import { localPathsOf } from "../work/local-dependencies.ts";

const entriesOf = (list: "read" | "write" | "nix") =>
  z
    .array(
      z.string().superRefine((entry, context) => {
        const fault = faultOfEntry(list, entry);
        if (fault) context.addIssue(fault);
      }),
    )
    .default([]);

/** The most that an engine's operator lets any job do. Each key is also a flag. */
export const ceilingSchema = z.strictObject({
  shell: z.enum(["none", "sandboxed", "network", "host"]).default("sandboxed"),
  read: entriesOf("read"),
  write: entriesOf("write"),
  nix: entriesOf("nix"),
  /** Nodes with their own dependencies, which are installed from npm. */
  packages: z.boolean().default(false),
  /** The names of the engine's variables that a command on the host is given. */
  env: z.array(z.string().regex(/^[A-Za-z_]\w*$/, "It should be a variable's name.")).default([]),
});

export type Ceiling = z.output<typeof ceilingSchema>;

/** Throws `PERMISSION_DENIED` for a job that could do more on this machine than the ceiling allows. */
export function requireWithin(ceiling: Ceiling, contract: Contract, work: Work): void {
  // An agent's loop reaches nothing from here: its run makes each request and each call.
  if (work.kind === "agent") return;
  if (work.kind === "shell") requireCommand(ceiling, contract.shell, work.command);
  else if (work.kind === "package") requirePackage(ceiling, work.node);
  else throw new FlowError("PERMISSION_DENIED", "A remote engine runs no query over tables.");

  // With no sandbox, paths bound nothing.
  if (work.kind === "shell" && contract.shell === "host") return;
  for (const entry of contract.write) requirePath(ceiling, "write", entry);
  for (const entry of contract.read) requirePath(ceiling, "read", entry);
}

function requireCommand(ceiling: Ceiling, level: ShellLevel | undefined, command: ShellWork): void {
  const most = ceiling.shell === "none" ? undefined : ceiling.shell;
  // As a list, so that a level which this version does not know is refused too.
  if (!SHELL_LEVELS.slice(0, SHELL_LEVELS.indexOf(most) + 1).includes(level)) {
    throw refusal(`a command at the level "${level}"`, `--shell ${level}`);
  }
  const { nix, stdin } = command;
  if (nix?.packages.length && !ceiling.nix.includes(nix.nixpkgs)) {
    throw refusal(`packages from the flake ${nix.nixpkgs}`, `--nix ${nix.nixpkgs}`);
  }
  if (typeof stdin === "object") {
    throw new FlowError("PERMISSION_DENIED", 'A remote engine takes "stdin" only as text.');
  }
}

/** A node's process may read its own folder, and its install reads its `file:` dependencies. */
function requirePackage(ceiling: Ceiling, node: NodePackage): void {
  if (!ceiling.packages) throw refusal("a node with its own dependencies", "--packages");
  const localPaths = localPathsOf(node).map((each) =>
    path.isAbsolute(each) ? each : path.posix.join(node.folder, each),
  );
  for (const each of [node.folder, ...localPaths]) {
    if (!isCovered(normalizePath(each) ?? "..", NODE_FOLDERS)) requirePath(ceiling, "read", each);
  }
  for (const each of localPaths) requireOperatorsOwn(ceiling, each);
}

/** An install follows links from outside the sandbox, so it takes no path that a job could have made. */
function requireOperatorsOwn({ write }: Ceiling, dependency: string): void {
  const normal = normalizePath(dependency) ?? "";
  const isWritable = isCovered(normal, write) && !whyForbidden("write", normal);
  // To the ceiling a backslash parts two names, and to the disk it is a letter of one.
  if (!isWritable && !dependency.includes("\\")) return;
  const advice = "Keep it in the node's own folder, and name it with forward slashes.";
  throw new FlowError(
    "PERMISSION_DENIED",
    `The engine does not install ${dependency}, which a job could have written. ${advice}`,
  );
}

function requirePath(ceiling: Ceiling, act: "read" | "write", entry: string): void {
  const allowed = act === "read" ? [...ceiling.read, ...ceiling.write] : ceiling.write;
  const normal = normalizePath(entry);
  if (normal === undefined) {
    throw new FlowError("PERMISSION_DENIED", `${entry} is outside the engine's folder.`);
  }
  if (!isCovered(normal, allowed)) throw refusal(`a job to ${act} ${entry}`, `--${act} ${entry}`);
}

function refusal(what: string, flag: string): FlowError {
  const advice = `Narrow the flow's "contract", or have the engine's operator start it with ${flag}`;
  return new FlowError(
    "PERMISSION_DENIED",
    `The engine's ceiling does not allow ${what}. ${advice}`,
  );
}
