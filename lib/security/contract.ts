import { FlowError, messageOf } from "../errors.ts";
import type { ShellLevel, StatedContract } from "../flow/flow.ts";
import type { Finding } from "../flow/problem.ts";
import { faultOfConnectEntry } from "./connect-scope.ts";
import { DEFAULT_GAS } from "./gas.ts";
import { formatLine, type Want } from "./grant.ts";
import { parseHttpScope } from "./http-scope.ts";
import { TO_LIFT } from "./lifting-advice.ts";
import { normalizePath, whyForbidden } from "./path-scope.ts";
import { SECRET_NAME } from "./secret-name.ts";

export const CONTRACT_LISTS = ["http", "connect", "secrets", "read", "write", "nix"] as const;
export type ContractList = (typeof CONTRACT_LISTS)[number];

/** All that one run may do. */
export interface Contract extends Record<ContractList, readonly string[]> {
  gas: number;
  /** Missing when the run may start no command. */
  shell?: ShellLevel;
}

export type InferredContract = Omit<Contract, "gas">;

/** Each key that the file states replaces the inferred one. */
export function effectiveContract(
  inferred: InferredContract,
  stated: StatedContract = {},
): Contract {
  return { gas: DEFAULT_GAS, ...inferred, ...stated };
}

export function checkStatedContract(stated: StatedContract = {}): Finding[] {
  return CONTRACT_LISTS.flatMap((list) =>
    (stated[list] ?? []).flatMap((entry, at) => {
      const fault = faultOfEntry(list, entry);
      return fault ? [{ message: `"contract.${list}[${at}]": ${fault}` }] : [];
    }),
  );
}

export function faultOfEntry(list: ContractList, entry: string): string | undefined {
  if (list === "connect") return faultOfConnectEntry(entry);
  if (list === "secrets") {
    return SECRET_NAME.test(entry) ? undefined : `"${entry}" is not the name of a secret.`;
  }
  if (list === "nix") {
    return /^[\w./][^\s#]*$/.test(entry)
      ? undefined
      : `"${entry}" is not the reference of a flake.`;
  }
  if (list === "http") {
    try {
      parseHttpScope(entry);
      return undefined;
    } catch (thrown) {
      return messageOf(thrown);
    }
  }
  if (entry === "" || entry.includes("*")) {
    return 'Name a file, or a folder such as "input/", which covers all that is in it.';
  }
  const reason = whyForbidden(list, normalizePath(entry));
  return reason && `"${entry}" cannot be allowed: ${reason}.`;
}

/** A denial that gives the line to add. A stated list replaces the inferred one, so it is whole. */
export function denial(
  what: string,
  contract: Contract,
  list: ContractList,
  entry: string,
  isCoveredBy = (entries: readonly string[]) => entries.includes(entry),
): FlowError {
  const want: Want = {
    grant: { key: list, entry },
    line: { [list]: [...contract[list], entry] },
    isMetBy: ({ [list]: entries }) => entries === undefined || isCoveredBy(entries),
  };
  return new FlowError(
    "PERMISSION_DENIED",
    `${what} ${TO_LIFT.contract} flow's "contract": ${formatLine(want.line)}`,
    { want },
  );
}
