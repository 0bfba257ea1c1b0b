import type { LoadedFlow } from "../discovery/registry-interface.ts";
import type { Problem } from "../flow/problem.ts";
import { findLiteralSecrets, type KnownSecret } from "../security/literal-secrets.ts";
import { triggerWarnings } from "../triggers/trigger-warnings.ts";
import { problemsOf } from "./flow-views.ts";

/** All that `nextviz check` has to say of one flow among the project's. */
export function checkFlow(
  loaded: LoadedFlow,
  all: readonly LoadedFlow[],
  known: readonly KnownSecret[],
): Problem[] {
  const { file, flow } = loaded;
  const literals = flow ? findLiteralSecrets(flow, known) : [];
  return [
    ...problemsOf(loaded, all),
    ...literals.map((each): Problem => ({ ...each, file, severity: "warning" })),
    ...triggerWarnings(loaded, all),
  ];
}
