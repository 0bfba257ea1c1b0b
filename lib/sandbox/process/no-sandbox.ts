import { FlowError } from "../../errors.ts";
import { wantShell } from "../../security/grant.ts";
import { TO_LIFT } from "../../security/lifting-advice.ts";

export function noSandbox(reason: string, remedy: string): FlowError {
  return new FlowError(
    "PERMISSION_DENIED",
    `This needs a sandbox, and ${reason}. ${remedy}. ` +
      `${TO_LIFT.sandbox} flow's "contract": "shell": "host"`,
    { want: wantShell("host") },
  );
}
