/** The endings of the names that passwords and keys are kept under. */
export const SECRET_WORD =
  /pass(?:word|wd|phrase)|secret|token|(?:api|access|private|secret)[-_ ]?key(?:value)?|authorization|cookie/;

const SECRET_KEY = new RegExp(`(?:${SECRET_WORD.source}|(?:^|[-_])pass)$`, "i");

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key);
}
