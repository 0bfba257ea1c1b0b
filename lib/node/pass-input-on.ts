/** The built-in types whose output is their input, which is so known without running them. */
export const PASS_INPUT_ON: ReadonlySet<string> = new Set([
  "ifElse",
  "switch",
  "wait",
  "preview",
  "logData",
  "subflowOutput",
]);
