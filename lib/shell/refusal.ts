import { FlowError } from "../errors.ts";
import { TO_LIFT } from "../security/lifting-advice.ts";
import type { Value } from "./marked-script.ts";

/** What a shell would take a value for, which values are harmless there, and what to do instead. */
export interface Reading {
  as: string;
  harmless?: RegExp;
  advice: string;
}

export const AS_CODE: Reading = {
  as: "run as code",
  advice: `Pass it as an argument. ${TO_LIFT.generated} and "needsUserApproval".`,
};

/** `a[$(…)]` is valid arithmetic, and runs its command. */
export const AS_ARITHMETIC: Reading = {
  as: "evaluated",
  harmless: /^-?\d+$/,
  advice: "Only a whole number may stand there.",
};

/** A variable's name may have a subscript, which is arithmetic. */
export const AS_NAME: Reading = {
  as: "read as a variable's name",
  harmless: /^\w+$/,
  advice: "Only letters, digits and _ may stand there.",
};

export const AS_FORMAT: Reading = {
  as: "read as a format",
  harmless: /^(-\d[^%\\]*|(?!-)[^%\\]*)$/,
  advice: "Put %s in the format, and the value after it.",
};

export function refusal({ origin }: Value, place: string, { as, advice }: Reading): FlowError {
  const message = `The value of ${origin} would be ${as} ${place}. ${advice}`;
  return new FlowError("PERMISSION_DENIED", message);
}
